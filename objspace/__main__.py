from objspace.cli import main

main()

"""Commands as a user would type them: the one that is running, and the one to run next."""

from collections.abc import Collection, Iterable
from typing import Any

import click

from objspace._utils.text import typed
from objspace.cli import flags, values
from objspace.io.options import as_one_name
from objspace.results.summary import NextStep


def this_command(given: dict[str, Any]) -> str:
    """Without the flags that only say where the output goes."""
    command = click.get_current_context().command
    shown = [each for each in command.params if each.name not in (*flags.output.names, "csv", "workers")]
    return typed("objspace", command.name, *_words(shown, given))


def next_command(step: NextStep, space: int, given: dict[str, Any], ragged: Collection[str]) -> str:
    """The same file, selection and level, in that one of the spaces. `ragged` columns have empty rows at an end."""
    given = {**given, "space": given["space"][space : space + 1]}
    if given["space"]:
        known = values.option_names(given["space"][0])
        given["option"] = [pair for pair in given["option"] if set(values.options([pair])) <= set(known)]
    if given.get("each_column"):
        given |= {
            "columns": None if step.series is None else as_one_name(str(step.series)),
            "drop_missing": given["drop_missing"] or step.series in ragged,
        }
    elif step.series is not None:
        given["where"] = [*given["where"], f"{given['each']}={step.series}"]
    left_out = [
        given["exclude"],
        given.get("each") and as_one_name(given["each"]),
        None if step.same_model or step.covariates else given.get("covariates"),
    ]
    given["exclude"] = ",".join(filter(None, left_out)) or None
    groups = [flags.series, flags.reading, flags.preparing, *([flags.model] if step.same_model else [])]
    parameters = [each for group in groups for each in group.parameters]
    parameters += [flags.level, flags.landmarks] if step.landmarks and given.get("landmarks") else [flags.level]
    parameters += [each for each in flags.model.parameters if each.name == "covariates" and step.covariates]
    return typed("objspace", step.function, *_words(parameters, given), *step.flags)


def _words(parameters: Iterable[click.Parameter], given: dict[str, Any]) -> list[str]:
    words = []
    for parameter in parameters:
        value = given.get(str(parameter.name))
        if value is None or value == parameter.default:
            continue
        if isinstance(parameter, click.Argument):
            files = [value] if parameter.nargs == 1 else value
            words += [f"./{file}" if file.startswith("-") and file != "-" else file for file in files]
        elif isinstance(value, bool):
            words += parameter.opts[:1] if value else parameter.secondary_opts[:1]
        elif parameter.name in ("trend", "memory") and value == "true":
            words.append(parameter.opts[0])
        else:
            words += [
                word for each in (value if parameter.multiple else [value]) for word in (parameter.opts[0], str(each))
            ]
    return words

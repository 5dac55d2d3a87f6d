"""The commands and their arguments."""

import argparse
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import demoweb
from demoweb.cli.parser_words import parser_speaking
from demoweb.languages import get_language
from demoweb.presenting.formats import FORMATS
from methods.core.language import LANGUAGES, N_, Language


def parse(argv: Sequence[str]) -> argparse.Namespace:
    default = os.environ.get("DEMOWEB_LANGUAGE")
    common = argparse.ArgumentParser(prog="demoweb", add_help=False, allow_abbrev=False)
    common.add_argument(
        "--language", choices=LANGUAGES, default=default if default in LANGUAGES else "en"
    )
    chosen, rest = common.parse_known_args(argv)
    language = get_language(chosen.language)
    with parser_speaking(language):
        arguments = _parser(common, language).parse_args(rest)
    arguments.language = chosen.language
    return arguments


def _parser(common: argparse.ArgumentParser, language: Language) -> argparse.ArgumentParser:
    t = language.text
    parser = argparse.ArgumentParser(
        prog="demoweb",
        description=t(N_("Demographic analysis for national statistical offices")),
        parents=[common],
    )
    parser.add_argument(
        "--version",
        action="version",
        version=demoweb.__version__,
        help=t("show program's version number and exit"),
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, handler: str, summary: str) -> argparse.ArgumentParser:
        own = commands.add_parser(
            name, help=t(summary), description=t(summary), parents=[common], allow_abbrev=False
        )
        own.set_defaults(handler=handler)
        return own

    def pairs(metavar: str, summary: str) -> dict[str, Any]:
        def pair(text: str) -> tuple[str, str]:
            name, equals, value = text.partition("=")
            if not (name and equals):
                message = N_("write it as {form}, not “{value}”")
                raise argparse.ArgumentTypeError(language.say(message, form=metavar, value=text))
            return name.strip(), value

        return {
            "action": "append",
            "default": [],
            "type": pair,
            "metavar": metavar,
            "help": t(summary),
        }

    serve = command("serve", "serving:serve", N_("start the site and open the browser"))
    serve.add_argument("--host", help=t(N_("by default this computer alone")))
    serve.add_argument("--port", type=int, help=t(N_("by default 8000, or any free one")))
    serve.add_argument("--no-browser", action="store_true")
    serve.add_argument(
        "--workshop", action="store_true", help=t(N_("serve the room's network, with a join code"))
    )
    command("worker", "serving:worker", N_("do the runs of a shared server"))

    methods = command("methods", "computing:list_methods", N_("list the methods"))
    methods.add_argument("method", nargs="?", help=t(N_("show this one's inputs and options")))
    methods.add_argument("--format", choices=["text", "json"], default="text")

    read = command("read", "computing:read", N_("print a table as it is understood"))
    read.add_argument("file")
    read.add_argument("--sheet")
    read.add_argument("--recipe", metavar="R.json")
    read.add_argument("--format", choices=["csv", "json"], default="csv")

    run = command("run", "computing:run", N_("run a method on files"))
    run.add_argument("method")
    run.add_argument("--input", **pairs("ROLE=FILE", N_("a table for one of the method's inputs")))
    run.add_argument("--set", **pairs("OPTION=VALUE", N_("an option; join a list with commas")))
    run.add_argument(
        "--by", action="append", default=[], metavar="COLUMN", help=t(N_("split into groups"))
    )
    run.add_argument("--where", **pairs("COLUMN=VALUE", N_("keep only these rows")))
    run.add_argument("--sheet", **pairs("ROLE=SHEET", N_("the sheet of a workbook")))
    run.add_argument("--recipe", **pairs("ROLE=R.json", N_("how to read a file")))
    run.add_argument(
        "--format", choices=[*FORMATS, "bundle"], help=t(N_("by default as the output's name ends"))
    )
    run.add_argument("--table", metavar="NAME", help=t(N_("the table to give as CSV or text")))
    run.add_argument(
        "--group", **pairs("COLUMN=VALUE", N_("the group whose working a workbook holds"))
    )
    run.add_argument(
        "--blank-below", type=int, metavar="N", help=t(N_("blank the input counts below this"))
    )
    run.add_argument("--output", type=Path, metavar="FILE")

    rerun = command("rerun", "rerunning:run", N_("recompute a bundle and compare its figures"))
    rerun.add_argument("bundle", type=Path, metavar="BUNDLE.zip")

    for name, summary in (
        ("backup", N_("write the database and every stored file to one file")),
        ("restore", N_("fill an empty installation from a backup")),
    ):
        command(name, f"backups:{name}", summary).add_argument("file", type=Path, metavar="FILE")

    tabulate = command("tabulate", "tabulating:run", N_("count person records into a table"))
    tabulate.add_argument("microdata", type=Path, help=t(N_("a CSV, SPSS or Stata file")))
    tabulate.add_argument("--recipe", metavar="R.json", required=True)
    tabulate.add_argument("--output", type=Path, metavar="FILE")

    for name, summary in (
        ("token", N_("print a new API token for a user")),
        ("link", N_("print a link that signs a user in once")),
        (
            "admin",
            N_("make a user an administrator of the server, and print a link to set the password"),
        ),
    ):
        credential = command(name, f"credentials:{name}", summary)
        credential.add_argument("user")
        credential.add_argument(
            "--create", action="store_true", help=t(N_("make the user and a workspace if need be"))
        )
    manage = command("manage", "site:manage", N_("run one of Django's commands"))
    manage.add_argument("words", nargs=argparse.REMAINDER)
    return parser

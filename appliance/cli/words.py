"""List, import and erase the words that the box has learned from the person."""

import argparse
import sys
from pathlib import Path

from appliance.cli._options import add_settings, settings_from
from appliance.config import Settings
from appliance.errors import ApplianceError
from appliance.store.boards import language_of
from appliance.store.words import erase_words, import_words, load_words


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    listing = actions.add_parser("list", help="print the words with their counts, commonest first")
    bring = actions.add_parser("import", help="learn from a list of words, or any plain text")
    bring.add_argument("files", nargs="+", type=Path, metavar="FILE")
    erase = actions.add_parser("erase", help="forget some words, or all of them")
    erase.add_argument("words", nargs="*", metavar="WORD", help="with none, all are forgotten")
    for action, act in ((listing, _list), (bring, _import), (erase, _erase)):
        add_settings(action)
        action.set_defaults(act=act)


def run(args: argparse.Namespace) -> int:
    args.act(settings_from(args), args)
    return 0


def _list(settings: Settings, _: argparse.Namespace) -> None:
    own = load_words(settings.daemon.state_path, language_of(settings).code)
    for word, count in sorted(own.words.items(), key=lambda entry: (-entry[1], entry[0])):
        print(f"{count:6}  {word}")
    if not own.words:
        print("No words have been learned.", file=sys.stderr)


def _import(settings: Settings, args: argparse.Namespace) -> None:
    if settings.speller.language == "none":
        raise ApplianceError('speller.language is "none", so no words would be offered.')
    found, kept = import_words(settings.daemon.state_path, language_of(settings), args.files)
    print(f"Learned {kept} different words.")
    if kept < found:
        print(f"There was no room for the {found - kept} rarest.")


def _erase(settings: Settings, args: argparse.Namespace) -> None:
    if not args.words and sys.stdin.isatty():
        print("Forget every word that the box has learned? [y/N] ", end="", flush=True)
        if sys.stdin.readline().strip().lower() not in ("y", "yes"):
            raise ApplianceError("Nothing was erased.")
    erase_words(settings.daemon.state_path, language_of(settings), args.words)
    print("Erased.")

"""List, check, copy, import and export the boards that the person chooses from."""

import argparse
from pathlib import Path

from appliance.cli._options import add_settings, settings_from
from appliance.config import Settings
from appliance.config.explain import suggest
from appliance.config.outputs import untypeable
from appliance.errors import ApplianceError
from appliance.service.control import tell
from appliance.store import boards
from appliance.store.atomic import write_atomically
from appliance.store.board_format import board_name
from appliance.store.board_transfer import export_boards, import_boards


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    listing = actions.add_parser("list", help="name every board, or show the cells of one")
    listing.add_argument("name", nargs="?", metavar="NAME")
    check = actions.add_parser("check", help="check the boards after an edit, and put them in use")
    copy = actions.add_parser("copy", help="copy a built-in board to a file that can be edited")
    copy.add_argument("name", metavar="NAME")
    bring = actions.add_parser("import", help="add the boards of an Open Board Format file")
    bring.add_argument("file", type=Path, metavar="FILE", help="an .obf or .obz file")
    for action in (copy, bring):
        action.add_argument("--replace", action="store_true", help="overwrite boards of that name")
    export = actions.add_parser("export", help="write the boards as an Open Board Format file")
    export.add_argument("file", type=Path, metavar="FILE", help="the .obz file to write")
    export.add_argument("--board", metavar="NAME", help="only this one, and those it leads to")
    export.add_argument("--replace", action="store_true", help="overwrite the file")
    acts = {listing: _list, check: _check, copy: _copy, bring: _import, export: _export}
    for action, act in acts.items():
        add_settings(action)
        action.set_defaults(act=act)


def run(args: argparse.Namespace) -> int:
    args.act(settings_from(args), args)
    return 0


def _list(settings: Settings, args: argparse.Namespace) -> None:
    loaded, files = boards.load_boards(settings), boards.board_files(settings)
    if args.name:
        for row in loaded[_known(args.name, list(loaded), "board")].rows:
            print(" | ".join(cell.label for cell in row))
        return
    width = max(map(len, loaded))
    for name, board in loaded.items():
        print(f"{name:<{width}}  {len(board.cells):3} cells  {files.get(name, 'built in')}")


def _check(settings: Settings, _: argparse.Namespace) -> None:
    if problems := untypeable(settings.outputs, boards.board_texts(settings)):
        raise ApplianceError("\n".join(problems))
    _say_sound(settings)


def _say_sound(settings: Settings) -> None:
    print(f"The boards are sound. Your own go in {boards.boards_folder(settings)}.")
    if tell(settings, "status") is not None:
        print("The box takes them up by itself.")


def _copy(settings: Settings, args: argparse.Namespace) -> None:
    tables = boards.builtin_boards(settings)
    name = _known(args.name, list(tables), "built-in board")
    (path,) = boards.save_boards(settings, {name: tables[name]}, args.replace)
    print(f"Edit {path}, then run `bci board check`.")


def _import(settings: Settings, args: argparse.Namespace) -> None:
    report = import_boards(settings, args.file, args.replace)
    for path in report.paths:
        print(f"Wrote {path}")
    # What the computer cannot be sent can still be shown and spoken.
    for note in (*report.notes, *untypeable(settings.outputs, boards.board_texts(settings))):
        print(note)
    _say_sound(settings)


def _export(settings: Settings, args: argparse.Namespace) -> None:
    if args.file.suffix.lower() != ".obz":
        raise ApplianceError(f"{args.file}: give the file a name that ends in .obz.")
    if args.file.exists() and not args.replace:
        raise ApplianceError(f"{args.file} is there already. Add --replace to overwrite it.")
    top = args.board and _known(args.board, list(boards.load_boards(settings)), "board")
    write_atomically(args.file, export_boards(settings, top))
    print(f"Wrote {args.file}")


def _known(written: str, names: list[str], what: str) -> str:
    if (name := board_name(written)) not in names:
        raise ApplianceError(f'There is no {what} "{written}".{suggest(name, names)}')
    return name

"""Plans the selections that type a text, for a simulated person who knows the boards."""

from collections.abc import Callable, Iterator, Mapping

from appliance.effects import RECALIBRATE, SLEEP
from appliance.errors import ApplianceError
from appliance.language.alphabet import CLOSING
from appliance.language.board import ADJUSTMENTS, BACK, DEL, EARLIER, SAY_AGAIN, Board, Cell
from appliance.language.line import Line, LineFormatter

Trail = tuple[str, ...]
"""The boards from the home board to the one that is shown."""


def follow(trail: Trail, board: str) -> Trail:
    """The trail after opening a board. Going round in a circle does not lengthen it."""
    return trail[: trail.index(board) + 1] if board in trail else (*trail, board)


def trail_after(trail: Trail, board: Board, cell: Cell) -> Trail:
    """The trail once a cell of `board`, which is at its end, has been selected."""
    if cell.kind == "gap":
        return trail
    if cell.parts:
        moves = (step for step in reversed(cell.parts) if _moves(step))
        return trail_after(trail, board, next(moves, cell.parts[-1]))
    if cell.kind == "link":
        return follow(trail, cell.value)
    if cell.is_control(SAY_AGAIN):
        return follow(trail, EARLIER)
    if cell.name == BACK:
        return trail[:-1] or trail
    is_repeated = cell.name == DEL or any(map(cell.is_control, ADJUSTMENTS))
    stays = is_repeated or (board.stay and cell.name not in (SLEEP, RECALIBRATE))
    return trail if stays else trail[:1]


def _moves(step: Cell) -> bool:
    return step.kind == "link" or step.is_control(SAY_AGAIN) or step.is_control(BACK)


def next_cell(
    text: str,
    line: Line,
    trail: Trail,
    boards: Mapping[str, Board],
    write: Callable[[Line, str, Board], Line],
    formatter: LineFormatter,
) -> str:
    """The cell that leads to the most characters of `text` a selection; "" once it is typed."""
    wanted = formatter.language.lower(text)

    def progress(line: Line) -> int:
        """How much of the text a line has settled, or -1 if it has gone astray."""
        typed = formatter.language.lower(line.text)
        rest = wanted[len(typed) :]
        if not wanted.startswith(typed) or (line.gap and rest.lstrip(CLOSING)[:1].strip()):
            return -1
        return len(typed) + (line.gap and rest[:1] == " " and bool(rest[1:2].strip(f" {CLOSING}")))

    if formatter.language.lower(line.text) == wanted:
        return ""
    done, best, choice = progress(line), 0.0, ""
    for board, first, steps in _within_reach(trail, boards):
        for name in board.names:
            if done < 0:
                gain = 2 if progress(write(line, name, board)) >= 0 and not steps else name == DEL
            else:
                gain = progress(write(line, name, board)) - done
            if gain / (steps + 1) > best:
                best, choice = gain / (steps + 1), first or name
    if not choice:
        missing = "DEL" if done < 0 else f'"{text[done]}"'
        raise ApplianceError(f"No board has {missing}, so that text cannot be typed.")
    return choice


def _within_reach(trail: Trail, boards: Mapping[str, Board]) -> Iterator[tuple[Board, str, int]]:
    """Each board, with the first cell on the shortest way to it and that way's length."""
    queue, seen = [(trail, "", 0)], {trail[-1]}
    for here, first, steps in queue:
        board = boards[here[-1]]
        yield board, first, steps
        for cell in board.cells:
            there = here[:-1] if cell.name == BACK else ()
            there = follow(here, cell.value) if cell.kind == "link" else there
            if there and there[-1] not in seen:
                seen.add(there[-1])
                queue.append((there, first or cell.name, steps + 1))

"""A family's first day, in Chromium at a phone's size, against the real daemon."""

import re
from datetime import date, timedelta

import pytest
from PIL import Image

from appliance.config import load_settings
from appliance.store.journal import add_to_journal
from appliance.store.translations import FOLDER, read_catalogue
from tests.care.family import check_page, open_phone
from tests.evaluate.test_findings import day_of
from tests.live import Box, open_page, watch
from tests.store.test_obf import SET, archive
from tests.users import Speller

pytestmark = pytest.mark.live


class Family:
    """Finds each control by its English words, in whichever language the page is."""

    def __init__(self, browser, box, language):
        self.page, self.language, self.words = open_phone(browser, box), language, {}
        self.page.set_default_timeout(60_000)

    def learn(self):
        self.words = read_catalogue(FOLDER / "de.po") if self.language == "de" else {}

    def press(self, text, role="button"):
        self.page.get_by_role(role, name=self.words.get(text, text), exact=True).last.click()

    def field(self, text):
        label = self.page.locator("span", has_text=re.compile(f"^{self.words.get(text, text)}"))
        return self.page.locator("label:visible", has=label).locator("input, select")

    def see(self, text, picture=None):
        self.page.locator("main, dialog").get_by_text(self.words.get(text, text)).locator(
            "visible=true"
        ).first.wait_for()
        if picture:
            check_page(self.page, f"{self.language}-{picture}")

    def open(self, section):
        self.page.evaluate(f"location.hash = '#{section}'")

    def upload(self, button, path):
        with self.page.expect_file_chooser() as chooser:
            self.press(button)
        chooser.value.set_files(path)

    def download(self, link, path):
        with self.page.expect_download() as download:
            self.press(link, "link")
        download.value.save_as(path)
        return path


def set_up_for_touch(family, browser, box):
    page = family.page
    family.press("Set the box up, step by step", "link")
    family.see("Which language does the person use?", "setup-language")
    page.get_by_label({"de": "Deutsch", "en": "English"}[family.language]).check()
    family.press("Next")
    family.learn()
    family.see("Can the person see a screen well?", "setup-question")
    family.press("Yes")
    family.press("Yes")
    family.see("They touch or click the cells.", "setup-way")
    family.press("Next")
    family.see("The loudspeaker", "setup-devices")
    family.press("Next")
    family.see("No screen is showing the board yet.", "setup-screen")
    board = open_page(browser, box.status()["page"])
    family.see("Nothing more is needed here.")
    family.press("Next")
    family.press("Test the bell")
    watch(page, lambda: page.locator("#section [role=status]").inner_text())
    family.see("I heard both", "setup-bell")
    family.press("I heard both")
    for name in "HI":
        board.click(f'[data-name="{name}"]')
    watch(page, lambda: page.inner_text(".first-word") == "HI")
    board.click('[data-name="HELP"]')
    family.see("The call works.", "setup-word")
    family.press("I am here")
    family.press("Finish")
    family.see("Boards", "menu")
    return board


def edit_a_board(family, board, box):
    Image.new("RGB", (900, 600), "teal").save(photo := box.folder / "photo.jpg")
    family.open("boards/needs")
    family.press("Add a cell")
    family.field("Words").fill("<b>Mia</b>")
    family.field("Urgent").check()
    family.upload("Choose a picture", photo)
    family.see("No picture", "cell")
    family.press("Save")
    family.see("Saved.")
    family.page.frame_locator(".preview").locator("img").wait_for()
    family.see("As the person sees it", "editor")
    board.click('[data-name="NEEDS"]')
    board.get_by_text("<b>Mia</b>").click()
    watch(board, lambda: box.status()["calling"])
    family.press("I am here")


def import_a_set(family, box):
    family.open("boards")
    (foreign := box.folder / "mine.gridset").write_bytes(b"\0" * 9)
    family.upload("Import boards", foreign)
    family.see("Grid (Smartbox)")
    family.upload("Import boards", archive(box.folder / "Core.obz", SET))
    family.see("Open it", "boards")
    assert family.download("Export all", box.folder / "all.obz").read_bytes().startswith(b"PK")


def look_round(family, board, box):
    family.open("words")
    family.field("Names or words").fill("Anne-Marie")
    family.press("Add")
    family.see("anne-marie", "words")
    family.open("settings")
    family.field("Colours").select_option("yellow")
    family.press("Save")
    family.see("Saved.", "settings")
    board.wait_for_selector('[data-colours="yellow"] .key')
    check_page(board, f"{family.language}-person")
    for ago in range(1, 15):
        day = day_of(per_min=9 if ago < 7 else 14, trouble_s={"Pz": 900} if ago < 7 else {})
        add_to_journal(box.settings.daemon.state_path, day, date.today() - timedelta(ago))
    family.open("report")
    family.see("Yes, it is worse than before.", "report")
    with family.page.expect_popup() as popup:
        family.press("Each day, with charts", "link")
    popup.value.wait_for_selector("table")
    check_page(popup.value, f"{family.language}-whole-report")
    family.open("profiles")
    family.see("There is no profile yet.", "no-profiles")
    family.open("devices")
    family.see("Whose is it?", "devices")


def back_up_and_restore(family, box):
    family.open("backup")
    backup = family.download("Save a backup", box.folder / "backup.zip")
    boards = box.settings.daemon.state_path / "boards"
    before = {path.name: path.read_bytes() for path in boards.iterdir()}
    (boards / "needs.toml").unlink()
    family.upload("Choose a backup", backup)
    family.press("Restore")
    family.page.wait_for_selector("#restored li")
    family.see("Save a backup", "backup")
    assert {path.name: path.read_bytes() for path in boards.iterdir()} == before


@pytest.mark.parametrize("language", ["en", "de"])
def test_set_up_edit_import_backup_and_restore(browser, tmp_path, free_port, language):
    with Box(tmp_path, None, f"screen.port={free_port}", "mode=touch", "touch.dwell_s=1") as box:
        box.config.write_text(f"# Ours.\n{box.config.read_text()}")
        family = Family(browser, box, language)
        board = set_up_for_touch(family, browser, box)
        edit_a_board(family, board, box)
        import_a_set(family, box)
        look_round(family, board, box)
        back_up_and_restore(family, box)
    settings = load_settings(box.config)
    assert (settings.mode, settings.speller.language) == ("touch", language)
    assert box.config.read_text().startswith("# Ours.\n")
    assert box.typed.startswith("HI")


@pytest.mark.parametrize("language", ["en", "de"])
def test_the_cap_the_calibration_the_profiles_and_undo(browser, calibrated, free_port, language):
    options = f"screen.port={free_port}", f"speller.language={language}", "mode=touch"
    with Box(
        calibrated, Speller(load_settings(None, Speller.overrides)).person.eeg, *options
    ) as box:
        before, family = box.config.read_text(), Family(browser, box, language)
        family.learn()
        family.open("setup")
        family.press("Next")
        for answer in ("Yes", "No", "No", "No", "No", "No"):
            family.press(answer)
        family.see("Flashing can cause a seizure in someone with epilepsy. Ask their doctor first.")
        family.press("Next")
        family.see("The EEG amplifier")
        family.press("Next")
        family.see("No screen is showing the board yet.")
        family.press("Next")
        family.page.wait_for_selector("#section .electrodes .good")
        family.see("Fit the cap", "setup-cap")
        family.open("setup/calibrate")
        family.press("Start")
        family.see("Stop calibrating", "setup-calibrate")
        assert "calibration" in box.status()["holds"]
        family.press("Stop calibrating")
        family.open("profiles")
        family.see("In use", "profiles")
        family.open("setup/word")
        family.press("Undo the set-up")
        family.press("Undo")
        family.see("Which language does the person use?")
        assert (box.config.read_text(), box.status()["mode"]) == (before, "touch")

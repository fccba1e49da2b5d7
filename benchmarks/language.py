"""What the language model saves, and what it costs.

python -m benchmarks language [FILE]    # one sentence a line; sentences.txt by default
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from appliance.config import load_settings
from appliance.language.hmm import smoothed_priors
from appliance.language.predict import line_after
from appliance.store.language import open_composer, open_predictor

MATRIX = tuple("ABCDEFGHIJKLMNOPQRSTUVWXYZ123456789_")
VARIANTS = {
    "no language model": ["speller.language=none"],
    "letter prior": ["boards.completions=0", "boards.learn=false"],
    "+ 6 completions": ["boards.learn=false"],
    "+ own words (default)": [],
    "12 completions": ["boards.completions=12"],
}
START_UP = """
import sys, tempfile, time, numpy, psutil, structlog
from appliance.config import load_settings
with tempfile.TemporaryDirectory() as state:
    settings = load_settings(None, [f"daemon.state={state}", f"speller.language={sys.argv[1]}"])
    before, began = psutil.Process().memory_info().rss, time.process_time()
    from appliance.store.language import open_composer
    composer = open_composer(settings)
    grown = psutil.Process().memory_info().rss - before
    print(f"{sys.argv[1]:<24}{time.process_time() - began:8.2f}{grown / 1e6:8.1f}")
"""


def type_sentences(sentences, overrides, state):
    """Selections and bits a character for a faultless typist, and the time of each selection."""
    composer = open_composer(load_settings(None, [f"daemon.state={state}", *overrides]))
    bits, times_ms = 0.0, []
    for sentence in sentences:
        composer.clear()
        while name := composer.route(sentence):
            bits -= np.log2(composer.prior()[composer.board.names.index(name)])
            began = time.thread_time()
            composer.select(name)
            times_ms.append(1e3 * (time.thread_time() - began))
    characters = sum(map(len, sentences))
    return len(times_ms) / characters, bits / characters, times_ms


def bare_board(sentences):
    """The same on a board known only by its cells' names, as in a recording."""
    predictor = open_predictor("en", None)
    predictor.prior("", MATRIX)
    bits, times_ms = 0.0, []
    for sentence in sentences:
        line = ""
        for name in sentence.replace(" ", "_"):
            began = time.thread_time()
            prior = predictor.prior(line, MATRIX)
            times_ms.append(1e3 * (time.thread_time() - began))
            bits -= np.log2(prior[MATRIX.index(name)])
            line = line_after(line, name)
    return 1.0, bits / len(times_ms), times_ms


def wrong_letters(sentences, correct, state, separation=3.0, repeats=5):
    """The share of letters left wrong by someone who never deletes, on simulated evidence."""
    how = ["boards.completions=0", "boards.learn=false", f"speller.correct_words={correct}"]
    composer = open_composer(load_settings(None, [f"daemon.state={state}", *how]))
    rng, wrong = np.random.default_rng(0), []
    for sentence in sentences * repeats:
        composer.clear()
        for name in sentence.replace(" ", "_") + "_":
            names = np.array(composer.board.names)
            scores = rng.normal(size=len(names)) + separation * (names == name)
            evidence = np.where(np.char.isalpha(names) & (np.char.str_len(names) == 1), scores, -9)
            best = names[np.argmax(separation * evidence + np.log(composer.prior()))]
            composer.select("_" if name == "_" else str(best), separation * evidence)
        wrong += [a != b for a, b in zip(composer.line, sentence, strict=False) if b != " "]
    return np.mean(wrong)


def smoothing_ms(letters=8, repeats=50):
    predictor = open_predictor("en", None)
    evidence = np.random.default_rng(0).normal(size=(letters, len(MATRIX)))
    smoothed_priors(predictor, MATRIX, evidence)
    began = time.thread_time()
    for _ in range(repeats):
        smoothed_priors(predictor, MATRIX, evidence)
    return 1e3 * (time.thread_time() - began) / repeats


def main():
    path = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).with_name("sentences.txt")
    sentences = path.read_text().splitlines()
    print(f"{'':<24}{'sel/char':>10}{'bits/char':>10}{'p50 ms':>8}{'p99 ms':>8}")
    with tempfile.TemporaryDirectory() as state:
        results = {name: type_sentences(sentences, how, state) for name, how in VARIANTS.items()}
        left = [wrong_letters(sentences, correct, state) for correct in ("false", "true")]
    results["bare 6x6 board"] = bare_board(sentences)
    for name, (selections, bits, times_ms) in results.items():
        p50, p99 = np.percentile(times_ms, [50, 99])
        print(f"{name:<24}{selections:10.3f}{bits:10.2f}{p50:8.2f}{p99:8.2f}")
    print(f"\nwrong letters (simulated): {left[0]:.1%} as typed, {left[1]:.1%} corrected")
    print(f"smoothing 8 letters: {smoothing_ms():.1f} ms\n\n{'start-up':<24}{'s':>8}{'MB':>8}")
    sys.stdout.flush()
    for language in ("en", "es", "de", "fr", "tr"):
        subprocess.run([sys.executable, "-c", START_UP, language], check=True)


if __name__ == "__main__":
    main()

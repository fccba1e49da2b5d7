"""What the language model saves, and what it costs.

python -m benchmarks language [english] [neural] [gpt2] [others] [costs]

gpt2 runs only if it is named. The sentences of the other
languages are model-written, and no part of the model is built on them.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil

from appliance.config import load_settings
from appliance.drivers.language_model import ModelProcess
from appliance.language.hmm import smoothed_priors
from appliance.language.predict import line_after
from appliance.service.ports import Inline
from appliance.service.prediction import Prediction
from appliance.store.language import open_composer, open_predictor
from benchmarks.harness import heading, lend_model, row, sentences, size

MATRIX = tuple("ABCDEFGHIJKLMNOPQRSTUVWXYZ123456789_")
PLAIN = "speller.language_model=none"
VARIANTS = {
    "No language model": ["speller.language=none"],
    "Letter prior": ["boards.completions=0", "boards.learn=false", PLAIN],
    "and 6 words on offer": ["boards.learn=false", PLAIN],
    "and own words (default)": [PLAIN],
    "with 12 on offer": ["boards.completions=12", PLAIN],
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


def cpu_s(processes):
    """The CPU time of this thread and of the model, which is counted in steps of 10 ms."""
    return time.thread_time() + sum(sum(process.cpu_times()[:2]) for process in processes)


def type_sentences(sentences, overrides):
    """For a faultless typist: selections and bits a character, ms of CPU for each, and MB.

    Each sentence is a new message. The memory is that of the neural model's process.
    """
    with tempfile.TemporaryDirectory() as state:
        settings = load_settings(None, [f"daemon.state={state}", *overrides])
        lend_model(settings)
        composer = open_composer(settings)
        prediction = Prediction(settings, composer, Inline(), ModelProcess)
        prediction.take_up(prediction.folder is not None)
        bits, times_ms = 0.0, []
        for sentence in sentences:
            composer.clear()
            prediction.tick(0)
            model = psutil.Process().children()
            while name := composer.route(sentence):
                bits -= np.log2(composer.prior()[composer.board.names.index(name)])
                began = cpu_s(model)
                composer.select(name)
                prediction.tick(0)
                times_ms.append(1e3 * (cpu_s(model) - began))
        if faults := prediction.advice():
            raise SystemExit(faults[0])
        memory = sum(child.memory_info().rss for child in psutil.Process().children())
        prediction.close()
    characters = sum(map(len, sentences))
    return len(times_ms) / characters, bits / characters, times_ms, memory / 1e6


def bare_board(sentences):
    """The same on a board known only by its cells' names, as in a recording."""
    predictor = open_predictor("en", None)
    predictor.prior("", MATRIX)
    bits, times_ms = 0.0, []
    for sentence in sentences:
        line = ""
        for name in sentence.replace(" ", "_").replace("'", ""):
            began = time.thread_time()
            prior = predictor.prior(line, MATRIX)
            times_ms.append(1e3 * (time.thread_time() - began))
            bits -= np.log2(prior[MATRIX.index(name)])
            line = line_after(line, name)
    return 1.0, bits / len(times_ms), times_ms, 0


def wrong_letters(sentences, correct, state, separation=3.0):
    """The share of letters left wrong by someone who never deletes, on simulated evidence."""
    how = ["boards.completions=0", "boards.learn=false", f"speller.correct_words={correct}"]
    composer = open_composer(load_settings(None, [f"daemon.state={state}", *how]))
    rng, wrong = np.random.default_rng(0), []
    for sentence in (sentence.replace("'", "") for sentence in sentences):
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


def show(name, selections, bits, times_ms, memory_mb):
    p50, p99 = np.percentile(times_ms, [50, 99])
    row(name, f"{selections:.3f}", f"{bits:.2f}", f"{p50:.1f}", f"{p99:.1f}", f"{memory_mb:.0f}")


def english():
    for name, how in VARIANTS.items():
        show(name, *type_sentences(sentences(), how))
    show("A bare 6x6 board", *bare_board(sentences()))


def neural():
    show("distilgpt2 (default)", *type_sentences(sentences(), []))


def gpt2():
    show("gpt2", *type_sentences(sentences(), ["speller.language_model=openai-community/gpt2"]))


def others():
    for path in sorted(Path(__file__).with_name("sentences").glob("*.txt")):
        how = [f"speller.language={path.stem}"]
        show(path.stem, *type_sentences(path.read_text("utf-8").splitlines()[: size(None, 1)], how))


def costs():
    with tempfile.TemporaryDirectory() as state:
        left = [wrong_letters(sentences(), correct, state) for correct in ("false", "true")]
    print(f"\nwrong letters (simulated): {left[0]:.1%} as typed, {left[1]:.1%} corrected")
    print(f"smoothing 8 letters: {smoothing_ms():.1f} ms\n\n{'start-up':<24}{'s':>8}{'MB':>8}")
    sys.stdout.flush()
    for language in size(("en", "es", "de", "fr", "tr"), ("en",)):
        subprocess.run([sys.executable, "-c", START_UP, language], check=True)


if __name__ == "__main__":
    heading("", "Selections a character", "Bits a character", "p50, ms", "p99, ms", "Model, MB")
    for part in (english, neural, gpt2, others, costs):
        if part.__name__ in sys.argv or (len(sys.argv) == 1 and part is not gpt2):
            part()

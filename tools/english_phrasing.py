"""Make appliance/store/builtin/en.npz from the English trigram model that PocketSphinx ships.

pip install pocketsphinx && python tools/english_phrasing.py    # about two minutes
"""

import numpy as np
import pocketsphinx

from appliance.language.alphabet import BY_CODE, START
from appliance.store.lexicon import BUILTIN, read_lexicon

N_WORDS = 10_000  # Rarer words are predicted by their frequency alone.
N_SINGLE_CONTEXTS = 4_000
N_DOUBLE_CONTEXTS = 12_000
N_CANDIDATES = 1_500  # After two words, only the likeliest after the second are looked up.
N_KEPT = 250_000
NONE = 0xFFFF
LOG_BASE = 1.0001  # of PocketSphinx's probabilities
HESITATIONS = {"uh", "um", "er", "ah", "eh", "mm", "hm", "hmm", "huh"}


def chances(model, words, *before):
    history = ["<s>" if word == START else word for word in reversed(before)]
    return LOG_BASE ** np.array([model.prob([word, *history]) for word in words], dtype=float)


def surplus(context, weight, rows, full, shorter):
    """What a context adds to the shorter one, with the information that each addition holds."""
    backed_off = np.quantile(full / shorter, 0.1) * shorter
    worth = weight * full * np.log(full / backed_off)
    useful = np.flatnonzero(worth > 1e-8)
    extra = (full - backed_off)[useful]
    return np.column_stack([np.tile(context, (len(useful), 1)), rows[useful], extra, worth[useful]])


def main():
    model = pocketsphinx.NGramModel.readfile(pocketsphinx.get_model_path("en-us/en-us.lm.bin"))
    known = [word for word in read_lexicon(BY_CODE["en"]).words if word not in HESITATIONS]
    words = [known[i] for i in np.argsort(-chances(model, known), kind="stable")[:N_WORDS]]
    alone, vocabulary = chances(model, words), [*words, START]
    entries, pairs, likeliest = [], [], {}
    for last in [*range(N_SINGLE_CONTEXTS), N_WORDS]:
        weight = 0.1 if last == N_WORDS else alone[last]  # A sentence has about ten words.
        after = chances(model, words, vocabulary[last])
        entries.append(surplus((NONE, last), weight, np.arange(N_WORDS), after, alone))
        rows = np.argsort(-after, kind="stable")[:N_CANDIDATES].copy()
        likeliest[last] = rows, after[rows]
        common = rows[(rows < N_SINGLE_CONTEXTS) & (weight * after[rows] > 1e-6)]
        pairs += [(weight * after[row], last, row) for row in common]
    for weight, first, last in sorted(pairs, reverse=True)[:N_DOUBLE_CONTEXTS]:
        rows, shorter = likeliest[last]
        after = chances(model, [words[row] for row in rows], vocabulary[first], words[last])
        entries.append(surplus((first, last), weight, rows, after, shorter))
    save(vocabulary, np.concatenate(entries))


def save(vocabulary, entries):
    kept = entries[np.argsort(-entries[:, 4], kind="stable")[:N_KEPT]]
    kept = kept[np.lexsort(kept[:, 2::-1].T)]
    contexts, sizes = np.unique(kept[:, :2].astype(np.uint16), axis=0, return_counts=True)
    np.savez_compressed(
        BUILTIN / "en.npz",
        words=np.frombuffer("\n".join(vocabulary).encode(), dtype=np.uint8),
        contexts=contexts,
        sizes=sizes.astype(np.uint16),
        followers=kept[:, 2].astype(np.uint16),
        half_decibels=np.round(-20 * np.log10(kept[:, 3])).clip(0, 255).astype(np.uint8),
    )


if __name__ == "__main__":
    main()

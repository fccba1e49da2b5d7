"""Table 1 of Buttfield and Millán 2006, on data set V of BCI Competition III (IDIAP).

    python -m benchmarks idiap

The classifier is trained on a person's first sitting and carried through the other three. Each
sample is classified before it is learned from, and 8 posteriors are averaged to a decision.
"""

import numpy as np

from appliance.adapt.descent import GradientDescent, MetaDescent, Rates, train
from appliance.adapt.prototypes import cluster_prototypes, decide
from benchmarks.harness import people, size

SAMPLES_A_DECISION = 8
LEARNERS = {"gradient descent": GradientDescent, "meta-descent": MetaDescent}
PAPER = {
    ("person-2", "gradient descent"): (6.1, 7.8, 3.1),
    ("person-2", "meta-descent"): (9.3, 18.6, 5.2),
    ("person-3", "gradient descent"): (18.3, 18.7, 7.1),
    ("person-3", "meta-descent"): (28.0, 33.0, 2.5),
}


def sittings(path):
    """Features scaled by the first sitting alone, and labels from 0."""
    with np.load(path) as data:
        roots = [data[f"x{i}"].astype(float) ** 0.25 for i in range(1, 5)]
        labels = [np.searchsorted(np.unique(data["y1"]), data[f"y{i}"]) for i in range(1, 5)]
    mean, spread = roots[0].mean(axis=0), roots[0].std(axis=0)
    return [((x - mean) / spread, y) for x, y in zip(roots, labels, strict=True)]


def halves(features, labels):
    middle = len(labels) // (2 * SAMPLES_A_DECISION) * SAMPLES_A_DECISION
    return (features[:middle], labels[:middle]), (features[middle:], labels[middle:])


def percent_right(posteriors, labels):
    averaged = np.reshape(posteriors, (-1, SAMPLES_A_DECISION, 3)).mean(axis=1)
    answers = [decide(posterior, 0) for posterior in averaged]
    return 100 * np.mean(answers == labels[SAMPLES_A_DECISION - 1 :: SAMPLES_A_DECISION])


def static(model, features, labels):
    return percent_right(model.posterior(features), labels)


def adapting(learner, features, labels):
    posteriors = []
    for sample, label in zip(features, labels, strict=True):
        posteriors.append(learner.model.posterior(sample))
        learner.learn(sample, label)
    return percent_right(posteriors, labels)


def last_label(_, labels):
    """No EEG at all: the answer is the label that the previous decision turned out to have."""
    truth = labels[SAMPLES_A_DECISION - 1 :: SAMPLES_A_DECISION]
    return 100 * np.mean(truth[1:] == truth[:-1])


def table(path, rates=None):
    """For each classifier, percent right in the first half, the second, and the second frozen."""
    rates = rates or Rates()
    (features, labels), *later = sittings(path)[: size(None, 2)]
    model = train(cluster_prototypes(features, labels, 2), features, labels, rates, len(labels))
    later = [halves(*sitting) for sitting in later]
    rows = {"static": [[static(model, *a), *[static(model, *b)] * 2] for a, b in later]}
    for name, kind in LEARNERS.items():
        learner, rows[name] = kind(model, rates), []
        for first, second in later:
            during_first = adapting(learner, *first)
            frozen = static(learner.model, *second)
            rows[name].append([during_first, adapting(learner, *second), frozen])
    rows["last label"] = [
        [last_label(*a), last_label(*b), 100 * np.mean(b[1] == a[1][-1])] for a, b in later
    ]
    return {name: np.mean(row, axis=0) for name, row in rows.items()}


def main():
    print("Percent right (gain over static in points; the paper's gain)\n")
    print("| Person | Classifier | First half | Second half | Second half, frozen |")
    print("|---|---|---|---|---|")
    for path in people("idiap"):
        rows = table(path)
        for name, row in rows.items():
            cells = [f"{percent:.1f}" for percent in row]
            if papers := PAPER.get((path.stem, name)):
                gains = zip(cells, row - rows["static"], papers, strict=True)
                cells = [f"{cell} ({ours:+.1f}; {paper:+.1f})" for cell, ours, paper in gains]
            print("|", " | ".join([path.stem.removeprefix("person-"), name, *cells]), "|")


if __name__ == "__main__":
    main()

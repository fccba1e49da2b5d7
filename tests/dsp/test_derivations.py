import numpy as np

from appliance.dsp.derivations import bipolar, laplacian, over_motor_cortex

CROSS = ("C3", "FC3", "CP3", "C1", "C5", "Oz")


def test_bipolar_pairs_run_from_front_to_back():
    names = np.array(["FC3", "CP3", "FCz", "CPz", "FC4", "CP4"])
    pairs = {tuple(names[column != 0]) for column in bipolar(names).T}
    assert pairs == {("FC3", "CP3"), ("FCz", "CPz"), ("FC4", "CP4")}


def test_the_laplacian_takes_the_four_nearest_and_passes_over_a_dead_one():
    usable = np.ones(6, bool)
    assert laplacian(CROSS, usable)[:, 0].tolist() == [1, -0.25, -0.25, -0.25, -0.25, 0]
    usable[1] = False
    assert laplacian(CROSS, usable)[:, 0].tolist() == [1, 0, -0.25, -0.25, -0.25, -0.25]


def test_a_single_electrode_is_left_as_it_is():
    assert bipolar(["C3"]).tolist() == laplacian(["C3"], np.ones(1, bool)).tolist() == [[1]]


def test_of_too_many_electrodes_those_over_the_motor_strip_are_kept():
    assert over_motor_cortex(["Oz", "C4", "mine", "Fp1", "CP3", "Cz"], 3).tolist() == [1, 4, 5]

"""Motor imagery and attempted movement, read from the sensorimotor (mu and beta) rhythms."""

from appliance.inputs.motor.calibration import CHECK_THE_CAP as CHECK_THE_CAP
from appliance.inputs.motor.calibration import Collector as Collector
from appliance.inputs.motor.calibration import MotorCalibration as MotorCalibration
from appliance.inputs.motor.guide import MotorGuide as MotorGuide
from appliance.inputs.motor.guide import spoken as spoken
from appliance.inputs.motor.input import MotorInput as MotorInput
from appliance.inputs.motor.input import pace_of as pace_of
from appliance.inputs.motor.papers import yong as yong
from appliance.inputs.motor.tangent.graded import GradedScore as GradedScore
from appliance.inputs.motor.task_score import TaskScore as TaskScore
from appliance.inputs.motor.training_set import TrainingSet as TrainingSet

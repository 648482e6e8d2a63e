"""Run it in a study's folder. It is no rule: runs use the values that it writes to the config."""

from heatcost.files import write_whole
from heatcost.io.settings import read_model
from heatcost.stages.simulations import sources_of
from heatcost.studies.poppi import CALIBRATED_FILE, CALIBRATION_FILE
from heatcost.studies.poppi.calibration import Trial, as_yaml, calibrate
from heatcost.studies.poppi.calibration_settings import Calibration
from heatcost.workspace import layout
from heatcost.workspace.config_files import load_config

calibration = read_model(Calibration, CALIBRATION_FILE)
values = calibrate(calibration, Trial(load_config([layout.CONFIG]), sources_of()), print)
write_whole(CALIBRATED_FILE, as_yaml(values).encode())

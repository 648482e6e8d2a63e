"""Run it in a study's folder. It is no rule: runs use the values that it writes to the config."""

from heatcost.files import write_whole
from heatcost.io.settings import read_model
from heatcost.stages.simulations import sources_of
from heatcost.studies.poppi.calibration import Trial, as_yaml, calibrate
from heatcost.studies.poppi.calibration_settings import Calibration
from heatcost.workspace import layout
from heatcost.workspace.config_files import load_config
from heatcost.workspace.parts.variations import CALIBRATED

calibration = read_model(Calibration, layout.COMBISYSTEM_CALIBRATION)
values = calibrate(calibration, Trial(load_config([layout.CONFIG]), sources_of()), print)
write_whole(CALIBRATED, as_yaml(values).encode())

"""The whole config file."""

from appliance.config.amplifier import AmplifierSettings
from appliance.config.daemon import DaemonSettings, RecordingSettings, ScreenSettings
from appliance.config.section import Section


class Settings(Section):
    daemon: DaemonSettings = DaemonSettings()
    amplifier: AmplifierSettings = AmplifierSettings()
    screen: ScreenSettings = ScreenSettings()
    recording: RecordingSettings = RecordingSettings()

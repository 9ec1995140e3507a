"""The 30 native functions, by subject. Each takes its arguments from the machine's registers."""

from ..machine import Native
from ..profile import Profile
from . import banks, encryption, graphics, multicall, resources, sound, system

ALWAYS = system.NATIVES | banks.NATIVES | multicall.NATIVES | resources.NATIVES
BY_FEATURE = {"FV_HAS_SCREEN": graphics.NATIVES, "FV_HAS_SOUND": sound.NATIVES,
              "FV_HAS_ENCRYPTION": encryption.NATIVES, "FV_HAS_PC_KEYBOARD": system.LINE_NATIVES}
OPTIONAL = ["CALL_DEBUG_PRINT", "CALL_ALERT"]


def natives_of(profile: Profile) -> dict[int, Native]:
    natives = dict(ALWAYS)
    for feature, group in BY_FEATURE.items():
        if profile.has(feature):
            natives |= group
        elif not profile.sides.absent_natives:
            natives |= dict.fromkeys(group, system.noop)
    if profile.sides.optional_natives or not profile.has("FV_HAS_DEBUG_OUTPUT"):
        natives |= dict.fromkeys(OPTIONAL, system.noop)
    return {profile.const[name]: native for name, native in natives.items()}

import os
import tempfile

from hypothesis import HealthCheck, settings

# Seeded and quick by default. EXAMPLES=5000 runs the properties and the fuzz for longer.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("EXAMPLES", "120")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

_HOME = tempfile.TemporaryDirectory()
for name in ("XDG_CACHE_HOME", "XDG_STATE_HOME", "IPYTHONDIR"):
    os.environ[name] = os.path.join(_HOME.name, name)

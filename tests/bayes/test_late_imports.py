import subprocess
import sys

FOLDERS = ("life_cycle", "ricker", "sampling", "smolt_survival")


def test_naming_the_models_imports_only_their_options():
    """Every forecast pays for whatever naming them imports."""
    options = [f"runsize.models.{folder}.model" for folder in FOLDERS]
    program = f"import sys, {', '.join(options)}; print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    modules = set(run.stdout.split())
    inside = tuple(f"runsize.models.{folder}." for folder in FOLDERS)
    assert {name for name in modules if name.startswith(inside)} == {
        *options,
        "runsize.models.ricker.shapes",
    }
    assert not modules & {"scipy", "jax", "numpyro", "statsmodels"}

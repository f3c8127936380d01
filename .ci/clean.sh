# Sourced by the other scripts here: a scratch folder, and a clean environment with a given Python.

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset PYTHONPATH PYTHONDONTWRITEBYTECODE
export NIGAR_TEACH_OFFLINE=1 PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_PREFER_BINARY=1

# Print the path of Python $1, such as 3.12, if it is on PATH or in pyenv.
installed_python() {
    local candidate
    for candidate in "python$1" "${PYENV_ROOT:-$HOME/.pyenv}/versions/$1".*/bin/python; do
        "$candidate" -c 'import sys; print(sys.executable)' 2>/dev/null && return
    done
    return 1
}

# Fetch a Python from conda-forge, if micromamba is installed, and print its path.
fetched_python() {
    command -v micromamba >/dev/null &&
        micromamba create --quiet --yes --prefix "$scratch/python" \
            --override-channels --channel conda-forge "python$1" >&2 &&
        echo "$scratch/python/bin/python"
}

# Print the path of Python $1, which is a version such as 3.12, or "newest".
find_python() {
    local minor
    if [ "$1" = newest ]; then
        fetched_python ">=3.14" && return
        for minor in {30..14}; do installed_python "3.$minor" && return; done
    else
        installed_python "$1" || fetched_python "=$1" && return
    fi
    echo "There is no Python ${1/newest/3.14 or later} here. Install it, or micromamba." >&2
    return 1
}

# Make an empty environment with that Python in the scratch folder, and put it first on PATH.
enter_clean_environment() {
    local python
    python=$(find_python "$1")
    "$python" -m venv "$scratch/env"
    export PATH="$scratch/env/bin:$PATH"
    echo "A clean environment with $(python --version)"
}

# The checker reads code and tracebacks, which change with Python. Arguments go to pytest.
test_exercises() {
    python -m pip install --quiet --no-compile ".[instructor]" hypothesis mpmath pytest-xdist
    python -m pytest -q -n 2 -p no:cacheprovider tests/exercises "$@"
}

# Copy what a clone would hold, as it now stands in the working tree.
copy_repository() {
    mkdir "$1"
    git ls-files -z --cached --others --exclude-standard |
        tar --null --ignore-failed-read -T - -cf - | tar -xf - -C "$1"
}

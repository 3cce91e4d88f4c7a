# What the scripts share. It is sourced, not run.
# shellcheck shell=bash disable=SC2034

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# The bindings of GDAL and QGIS load only in the system's own Python.
python=/usr/bin/python3

# Packages and their programs, the best first. clang-tidy 22 skips system headers, which makes it
# several times faster than the default one.
formatters=(clang-format-14 clang-format)
analysers=(clang-tidy-22 clang-tidy-21 clang-tidy-20 clang-tidy-19 clang-tidy)

fail() {
    echo "error: $*" >&2
    exit 1
}

# Prints the first of the remaining arguments that passes the test named by the first.
first_that() {
    local candidate
    for candidate in "${@:2}"; do
        if "$1" "$candidate"; then
            echo "$candidate"
            return
        fi
    done
}

# One compiler for each core, but no more than one for each 1.5 GB of memory.
job_count() {
    local cores fitting
    cores=$(nproc)
    fitting=$(awk '/^MemTotal/ { print int($2 / 1500000) }' /proc/meminfo)
    echo $((fitting < 1 ? 1 : fitting < cores ? fitting : cores))
}

# configure FOLDER [CMAKE OPTION]...
configure() {
    local generator=()
    [[ -f $1/CMakeCache.txt ]] || generator=(-G Ninja)
    cmake -S "$root" -B "$1" "${generator[@]}" --log-level=WARNING "${@:2}"
}

# compile FOLDER [TARGET]...
compile() {
    cmake --build "$1" --parallel "$(job_count)" --target "${@:2}"
}

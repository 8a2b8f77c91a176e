#include "cli/tools.h"

#include "vmom/vmom.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* Installed under PREFIX/bin, built in the checkout's build/, or built one folder deeper. */
static bool find_package(const char *program, char folder[PATH_MAX])
{
    static const char *const places[] = {"../share/vmom/python", "../tools/python",
                                         "../../tools/python"};
    const int length = (int)(strrchr(program, '/') - program);
    for (size_t i = 0; i < sizeof places / sizeof places[0]; i++) {
        char place[PATH_MAX], entry[PATH_MAX];
        snprintf(place, sizeof place, "%.*s/%s", length, program, places[i]);
        snprintf(entry, sizeof entry, "%s/vmom/__main__.py", place);
        if (access(entry, R_OK) == 0 && realpath(place, folder))
            return true;
    }
    return false;
}

static bool has_modules(const char *python, const char *modules)
{
    const pid_t child = fork();
    if (child == 0) {
        dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
        execlp(python, python, "-c",
               "import sys; sys.path = [p for p in sys.path if p]; import importlib.util as u; "
               "sys.exit(not all(map(u.find_spec, sys.argv[1].split())))",
               modules, (char *)NULL);
        _exit(1);
    }
    int status = 1;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

/* The first python3 on the PATH may not see the system's packages. */
static const char *find_python(const char *modules)
{
    const char *chosen = getenv("VMOM_PYTHON");
    if (chosen)
        return has_modules(chosen, modules) ? chosen : NULL;
    return has_modules("python3", modules)            ? "python3"
           : has_modules("/usr/bin/python3", modules) ? "/usr/bin/python3"
                                                      : NULL;
}

static bool put_first_on_path(const char *folder)
{
    const char *rest = getenv("PYTHONPATH");
    const size_t size = strlen(folder) + (rest ? strlen(rest) : 0) + 2;
    char *path = malloc(size);
    if (path)
        snprintf(path, size, "%s%s%s", folder, rest && *rest ? ":" : "", rest ? rest : "");
    const bool ok = path && setenv("PYTHONPATH", path, 1) == 0;
    free(path);
    return ok;
}

static void say_how_to_install(const char *command, bool gui)
{
    fprintf(stderr,
            "vmom %s needs a Python 3 with NumPy, h5py, Matplotlib%s and PyYAML, and found none.\n"
            "  On Debian:  apt-get install python3-numpy python3-h5py python3-matplotlib "
            "python3-yaml%s\n"
            "  Elsewhere:  python3 -m pip install numpy h5py matplotlib pyyaml%s\n"
            "VMOM_PYTHON names the interpreter, if it is not python3.\n",
            command, gui ? ", Flask" : "", gui ? " python3-flask" : "", gui ? " flask" : "");
}

int tools_hand_over(int argc, char **argv)
{
    char program[PATH_MAX], package[PATH_MAX];
    if ((!realpath("/proc/self/exe", program) && !realpath(argv[0], program)) ||
        !find_package(program, package)) {
        fprintf(stderr,
                "vmom %s needs vmom's Python package, which is not beside the program. Install "
                "both with `make install`, or run build/vmom in the source tree.\n",
                argv[1]);
        return VMOM_FAILURE;
    }
    const bool gui = strcmp(argv[1], "gui") == 0;
    const char *python =
        find_python(gui ? "numpy h5py matplotlib yaml flask" : "numpy h5py matplotlib yaml");
    if (!python) {
        say_how_to_install(argv[1], gui);
        return VMOM_FAILURE;
    }
    const char **words = calloc((size_t)argc + 3, sizeof(char *));
    /* With a safe path, a file in the working folder cannot stand in for a module. */
    if (words && put_first_on_path(package) && setenv("VMOM_PROGRAM", program, 1) == 0 &&
        setenv("PYTHONSAFEPATH", "1", 1) == 0) {
        words[0] = python;
        words[1] = "-m";
        words[2] = "vmom";
        memcpy(words + 3, argv + 1, (size_t)(argc - 1) * sizeof(char *));
        execvp(python, (char *const *)words);
    }
    fprintf(stderr, "vmom %s: cannot start %s: %s\n", argv[1], python, strerror(errno));
    free(words);
    return VMOM_FAILURE;
}

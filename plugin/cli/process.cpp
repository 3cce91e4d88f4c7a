#include "plugin/cli/process.hpp"

#ifdef _WIN32
#include <windows.h>

#include <clocale>
#else
#include <csignal>
#endif

#include "geodata/base/error.hpp"
#include "plugin/app/base/console.hpp"

namespace rahyab::cli {

void prepare_process() {
    warn_of_input = show_warning;
#ifdef _WIN32
    // The arguments are UTF-8 already, by utf8.manifest.
    std::setlocale(LC_CTYPE, ".UTF8");
    SetConsoleOutputCP(CP_UTF8);
#else
    // A limit on file size then fails the write, with a message, as a full disk does.
    std::signal(SIGXFSZ, SIG_IGN);
#endif
}

}  // namespace rahyab::cli

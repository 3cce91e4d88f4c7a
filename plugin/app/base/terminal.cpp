#include "plugin/app/base/terminal.hpp"

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <windows.h>
#include <winternl.h>

#include <clocale>
#include <string>
#else
#include <unistd.h>

#include <csignal>
#endif

namespace rahyab {

#ifdef _WIN32

namespace {

/// The console outlives the program, so it gets its settings back.
class Console {
public:
    Console() {
        obeys_escapes_ = GetConsoleMode(screen_, &mode_) != 0 &&
                         SetConsoleMode(screen_, mode_ | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
    }
    Console(const Console&) = delete;
    Console& operator=(const Console&) = delete;
    ~Console() {
        if (obeys_escapes_) SetConsoleMode(screen_, mode_);
    }

    bool obeys_escapes() const { return obeys_escapes_; }

private:
    HANDLE screen_ = GetStdHandle(STD_ERROR_HANDLE);
    DWORD mode_ = 0;
    bool obeys_escapes_ = false;
};

const Console& console() {
    static const Console console;
    return console;
}

/// The manifest lifts the limit of 260 letters only where an administrator has set a key in the
/// registry. This sets the flag that the two together would, as the runtime of Go does.
void allow_long_paths() {
    constexpr BYTE is_long_path_aware = 0x80;
    NtCurrentTeb()->ProcessEnvironmentBlock->Reserved2[0] |= is_long_path_aware;
}

/// False if the stream leads elsewhere.
bool put_on_console(std::FILE* stream, std::string_view text) {
    const auto screen = reinterpret_cast<HANDLE>(_get_osfhandle(_fileno(stream)));
    if (DWORD mode = 0; GetConsoleMode(screen, &mode) == 0) return false;
    const int size = static_cast<int>(text.size());
    std::wstring wide(text.size(), L'\0');
    const int letters = MultiByteToWideChar(CP_UTF8, 0, text.data(), size, wide.data(), size);
    DWORD written = 0;
    return WriteConsoleW(screen, wide.data(), letters, &written, nullptr) != 0;
}

}  // namespace

void prepare_process() {
    // The arguments are UTF-8 already, by utf8.manifest.
    std::setlocale(LC_CTYPE, ".UTF8");
    allow_long_paths();
    // A table sent to standard output is to hold the same bytes as its file.
    _setmode(_fileno(stdout), _O_BINARY);
    _setmode(_fileno(stderr), _O_BINARY);
    console();
}

bool can_rewrite_lines() {
    return console().obeys_escapes();
}

#else

void prepare_process() {
    // A limit on file size then fails the write, with a message, as a full disk does.
    std::signal(SIGXFSZ, SIG_IGN);
}

bool can_rewrite_lines() {
    return isatty(fileno(stderr)) != 0;
}

#endif

void put_text(std::FILE* stream, std::string_view text) {
#ifdef _WIN32
    if (put_on_console(stream, text)) return;
#endif
    std::fwrite(text.data(), 1, text.size(), stream);
    std::fflush(stream);
}

}  // namespace rahyab

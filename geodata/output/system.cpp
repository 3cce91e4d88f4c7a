#include "geodata/output/system.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <system_error>
#include <utility>

#ifdef _WIN32
#include <io.h>
#include <share.h>
#include <windows.h>
#else
#include <sys/file.h>
#include <unistd.h>
#endif

namespace rahyab::output {
namespace {

namespace fs = std::filesystem;

/// On Windows, whether others may have the file open too, as a virus scanner does with a new one.
enum class Sharing { all, none };

#ifdef _WIN32
int open_file(const fs::path& file, int flags, Sharing sharing) {
    return _wsopen(file.c_str(), flags | O_BINARY,
                   sharing == Sharing::all ? _SH_DENYNO : _SH_DENYRW, _S_IREAD | _S_IWRITE);
}

/// Opening a lock already shuts out everybody else.
bool try_lock(int) {
    return true;
}

bool is_ours(int) {
    return true;
}
#else
int open_file(const fs::path& file, int flags, Sharing /*sharing*/) {
    return open(file.c_str(), flags | O_CLOEXEC, 0666);
}

bool try_lock(int descriptor) {
    return flock(descriptor, LOCK_EX | LOCK_NB) == 0;
}

bool is_ours(int descriptor) {
    struct stat status {};
    return fstat(descriptor, &status) == 0 && status.st_uid == geteuid();
}
#endif

void check(bool success) {
    if (!success) throw std::system_error(errno, std::generic_category());
}

class OpenFile {
public:
    OpenFile(const fs::path& file, int flags, Sharing sharing = Sharing::all)
        : descriptor_(open_file(file, flags, sharing)) {}
    OpenFile(const OpenFile&) = delete;
    OpenFile& operator=(const OpenFile&) = delete;
    ~OpenFile() { release_lock(descriptor_); }

    bool is_open() const { return descriptor_ >= 0; }
    int get() const { return descriptor_; }
    int release() { return std::exchange(descriptor_, -1); }

    void write_all(std::string_view bytes) const {
        constexpr std::size_t block = 1 << 30;
        while (!bytes.empty()) {
            const auto size = static_cast<unsigned>(std::min(bytes.size(), block));
            const auto written = write(descriptor_, bytes.data(), size);
            check(written >= 0 || errno == EINTR);
            if (written > 0) bytes.remove_prefix(written);
        }
    }

private:
    int descriptor_;
};

}  // namespace

void write_bytes(const fs::path& file, std::string_view bytes) {
    OpenFile target(file, O_WRONLY | O_CREAT | O_TRUNC);
    check(target.is_open());
    target.write_all(bytes);
    check(close(target.release()) == 0);
}

void flush_to_disk(const fs::path& path) {
#ifdef _WIN32
    if (fs::is_directory(path)) return;
    const OpenFile file(path, O_RDWR);
    check(file.is_open() && _commit(file.get()) == 0);
#else
    const OpenFile file(path, O_RDONLY);
    check(file.is_open());
    // Some network and virtual file systems have no such call.
    check(fsync(file.get()) == 0 || errno == EINVAL || errno == ENOTSUP);
#endif
}

bool is_held_open([[maybe_unused]] const fs::path& file) {
#ifdef _WIN32
    // A virus scanner or the search index lets go within moments.
    for (int tries = 0; tries < 10; ++tries) {
        const HANDLE handle = CreateFileW(file.c_str(), DELETE,
                                          FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                                          nullptr, OPEN_EXISTING, 0, nullptr);
        if (handle != INVALID_HANDLE_VALUE) {
            CloseHandle(handle);
            return false;
        }
        if (GetLastError() != ERROR_SHARING_VIOLATION) return false;
        Sleep(100);
    }
    return true;
#else
    return false;
#endif
}

int hold_lock(const fs::path& file) {
    OpenFile lock(file, O_RDWR | O_CREAT, Sharing::none);
    check(lock.is_open());
    // The file stays empty until it is locked, so that nobody takes it for abandoned in between.
    if (try_lock(lock.get())) lock.write_all("held");
    return lock.release();
}

void release_lock(int lock) noexcept {
    if (lock >= 0) close(lock);
}

bool is_abandoned(const fs::path& lock_file) {
    std::error_code error;
    if (fs::file_size(lock_file, error) == 0 || error) return false;
    const OpenFile lock(lock_file, O_RDWR, Sharing::none);
    return lock.is_open() && is_ours(lock.get()) && try_lock(lock.get());
}

}  // namespace rahyab::output

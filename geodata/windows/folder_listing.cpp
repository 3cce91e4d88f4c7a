// How std::filesystem lists a folder. The linker sends its calls here, because MinGW's own
// functions list another folder when the path has more than 260 letters.
#include <dirent.h>
#include <windows.h>

#include <cerrno>
#include <cwchar>
#include <filesystem>
#include <memory>
#include <utility>

namespace {

struct Listing {
    HANDLE search;
    WIN32_FIND_DATAW found;
    _wdirent entry;
    bool is_at_first = true;
};

int errno_of(DWORD cause) {
    if (cause == ERROR_FILE_NOT_FOUND || cause == ERROR_PATH_NOT_FOUND) return ENOENT;
    if (cause == ERROR_DIRECTORY) return ENOTDIR;
    return cause == ERROR_ACCESS_DENIED ? EACCES : EIO;
}

}  // namespace

extern "C" Listing* __wrap__wopendir(const wchar_t* folder) {
    auto listing = std::make_unique<Listing>();
    listing->search =
        FindFirstFileW((std::filesystem::path(folder) / L"*").c_str(), &listing->found);
    if (listing->search != INVALID_HANDLE_VALUE) return listing.release();
    const DWORD cause = GetLastError();
    // The top of a disk has no "." and "..", and so may hold nothing at all.
    if (cause == ERROR_FILE_NOT_FOUND && GetFileAttributesW(folder) != INVALID_FILE_ATTRIBUTES) {
        return listing.release();
    }
    errno = errno_of(cause);
    return nullptr;
}

extern "C" _wdirent* __wrap__wreaddir(Listing* listing) {
    if (listing->search == INVALID_HANDLE_VALUE) return nullptr;
    if (!std::exchange(listing->is_at_first, false) &&
        FindNextFileW(listing->search, &listing->found) == 0) {
        if (const DWORD cause = GetLastError(); cause != ERROR_NO_MORE_FILES) {
            errno = errno_of(cause);
        }
        return nullptr;
    }
    static_assert(sizeof listing->entry.d_name >= sizeof listing->found.cFileName);
    std::wcscpy(listing->entry.d_name, listing->found.cFileName);
    return &listing->entry;
}

extern "C" int __wrap__wclosedir(Listing* listing) {
    const std::unique_ptr<Listing> owner(listing);
    if (listing->search != INVALID_HANDLE_VALUE) FindClose(listing->search);
    return 0;
}

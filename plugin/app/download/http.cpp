#include "plugin/app/download/http.hpp"

#include <curl/curl.h>
#include <fmt/format.h>

#include <array>
#include <chrono>
#include <cstdlib>
#include <memory>
#include <thread>

#include "geodata/base/language.hpp"
#include "plugin/app/base/console.hpp"
#include "routing/base/error.hpp"

namespace rahyab::download {
namespace {

constexpr int most_attempts = 4;
constexpr curl_off_t usual_wait_seconds = 30;
constexpr curl_off_t longest_wait_seconds = 300;
/// Longer than an Overpass server may think before its first byte.
constexpr long silence_seconds = 240;
/// The public Overpass servers ask for less than this in a whole day.
constexpr std::size_t most_bytes = 1'000'000'000;

struct Attempt {
    Reply reply;
    curl_off_t retry_after = 0;  ///< Seconds; 0 when the server names none.
};

struct Receiver {
    const Request& request;
    std::string body = {};
    curl_off_t expected = 0;
    CURL* handle = nullptr;
};

/// Taking fewer bytes than offered ends the transfer; no exception may pass through libcurl.
std::size_t receive(char* bytes, std::size_t /*one*/, std::size_t count, void* target) noexcept {
    auto& receiver = *static_cast<Receiver*>(target);
    if (receiver.body.size() + count > most_bytes) return 0;
    try {
        receiver.body.append(bytes, count);
        curl_easy_getinfo(receiver.handle, CURLINFO_CONTENT_LENGTH_DOWNLOAD_T, &receiver.expected);
        const auto size = static_cast<double>(receiver.body.size());
        show_progress(size < receiver.expected ? size / receiver.expected : 0,
                      tr("downloading {}: {:.1f} MB", receiver.request.what, size / 1e6));
    } catch (const std::exception&) {
        return 0;
    }
    return count;
}

Attempt attempt(const Request& request) {
    const std::unique_ptr<CURL, decltype(&curl_easy_cleanup)> owner(curl_easy_init(),
                                                                    curl_easy_cleanup);
    CURL* handle = owner.get();
    if (handle == nullptr) throw std::runtime_error(tr("libcurl could not start"));
    Receiver receiver{.request = request, .handle = handle};
    std::array<char, CURL_ERROR_SIZE> cause{};
    curl_easy_setopt(handle, CURLOPT_URL, request.url.c_str());
    curl_easy_setopt(handle, CURLOPT_USERAGENT, "Rahyab/" RAHYAB_VERSION " (fleet routing)");
    curl_easy_setopt(handle, CURLOPT_ACCEPT_ENCODING, "");
    curl_easy_setopt(handle, CURLOPT_FOLLOWLOCATION, 1L);
    curl_easy_setopt(handle, CURLOPT_MAXREDIRS, 5L);
    curl_easy_setopt(handle, CURLOPT_POSTREDIR, static_cast<long>(CURL_REDIR_POST_ALL));
    curl_easy_setopt(handle, CURLOPT_CONNECTTIMEOUT, 30L);
    curl_easy_setopt(handle, CURLOPT_LOW_SPEED_LIMIT, 1L);
    curl_easy_setopt(handle, CURLOPT_LOW_SPEED_TIME, silence_seconds);
#ifdef _WIN32
    // The libcurl of QGIS trusts no certificate until it is told which.
    curl_easy_setopt(handle, CURLOPT_SSL_OPTIONS, static_cast<long>(CURLSSLOPT_NATIVE_CA));
    if (const char* bundle = std::getenv("CURL_CA_BUNDLE")) {
        curl_easy_setopt(handle, CURLOPT_CAINFO, bundle);
    }
#endif
    curl_easy_setopt(handle, CURLOPT_ERRORBUFFER, cause.data());
    curl_easy_setopt(handle, CURLOPT_WRITEFUNCTION, receive);
    curl_easy_setopt(handle, CURLOPT_WRITEDATA, &receiver);
    if (!request.query.empty()) {
        const std::unique_ptr<char, decltype(&curl_free)> escaped(
            curl_easy_escape(handle, request.query.c_str(), 0), curl_free);
        if (!escaped) throw std::bad_alloc();
        curl_easy_setopt(handle, CURLOPT_COPYPOSTFIELDS,
                         (std::string("data=") + escaped.get()).c_str());
    }

    const CURLcode outcome = curl_easy_perform(handle);
    if (outcome == CURLE_WRITE_ERROR) {
        throw std::runtime_error(
            tr("{}: the reply is too large; ask for a smaller area", request.url));
    }
    if (outcome != CURLE_OK) {
        throw std::runtime_error(tr(
            "could not download {} from {}: {}. Check the connection and the address, then try "
            "again",
            request.what, request.url, cause[0] != 0 ? cause.data() : curl_easy_strerror(outcome)));
    }
    Attempt result{{0, std::move(receiver.body)}};
    curl_easy_getinfo(handle, CURLINFO_RESPONSE_CODE, &result.reply.status);
    curl_easy_getinfo(handle, CURLINFO_RETRY_AFTER, &result.retry_after);
    return result;
}

/// Overpass says 429 while a user's slots are taken, and 504 while it lacks room for the query.
bool is_busy(long status) {
    return status == 429 || status == 502 || status == 503 || status == 504;
}

}  // namespace

void check_address(const std::string& url) {
    if (!url.starts_with("http://") && !url.starts_with("https://")) {
        throw InputError(
            tr("'{}' is no server address; it must start with http:// or https://", url));
    }
}

Reply fetch(const Request& request) {
    check_address(request.url);
    for (int tries = 1;; ++tries) {
        show_progress(0, tr("asking for {}", request.what));
        auto [reply, retry_after] = attempt(request);
        if (!is_busy(reply.status)) return std::move(reply);
        const curl_off_t wait = retry_after > 0 ? retry_after : usual_wait_seconds * tries;
        if (tries == most_attempts || wait > longest_wait_seconds) {
            throw std::runtime_error(
                tr("{} is busy (status {}); try again later, or name another server", request.url,
                   reply.status));
        }
        show_note(tr("The server is busy (status {}); asking again in {} s.", reply.status, wait));
        std::this_thread::sleep_for(std::chrono::seconds(wait));
    }
}

}  // namespace rahyab::download

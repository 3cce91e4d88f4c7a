// One HTTP request that waits and asks again while the server says that it is busy.
#pragma once

#include <string>

namespace rahyab::download {

struct Request {
    std::string url;
    std::string query = {};  ///< When given, it is posted as the form field `data`.
    std::string what;        ///< For the progress line, such as "streets".
};

struct Reply {
    long status = 0;
    std::string body;
};

/// Returns any reply that arrived whole, whatever its status. Throws InputError for an address
/// that is not HTTP, and std::runtime_error when the server is out of reach or stays busy.
Reply fetch(const Request& request);

/// Throws InputError unless `url` is an http or https address.
void check_address(const std::string& url);

}  // namespace rahyab::download

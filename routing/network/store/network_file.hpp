// The network file: versioned, checksummed and the same on every machine.
#pragma once

#include <string>
#include <string_view>

#include "routing/network/store/network.hpp"

namespace rahyab::network {

constexpr std::uint32_t network_file_version = 2;

/// Whether the first eight or more bytes of a file are those of a network file.
bool starts_as_network_file(std::string_view bytes);

std::string encode_network(const Network& network);

/// Throws an InputError that names `file` if the bytes are damaged or of a later version.
Network decode_network(std::string_view bytes, std::string_view file);

}  // namespace rahyab::network

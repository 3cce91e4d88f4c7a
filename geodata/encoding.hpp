// Turns a text file into UTF-8, whatever the program that saved it.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace rahyab::geodata {

/// All bytes of a file. Throws DataError when it is missing, a folder or unreadable.
std::string read_file(const std::filesystem::path& file);

/// A text file as UTF-8 without a byte-order mark: from UTF-8, UTF-16, UTF-32 or a code page.
std::string read_text(const std::filesystem::path& file, const std::string& encoding = {});

bool is_utf8(std::string_view bytes);

/// The likeliest encoding of text, by its byte-order mark or else its letters.
std::string detect_encoding(std::string_view bytes);

/// Throws DataError, naming `source`, when `bytes` are not text in that encoding.
std::string decode(std::string_view bytes, const std::string& encoding, std::string_view source);

}  // namespace rahyab::geodata

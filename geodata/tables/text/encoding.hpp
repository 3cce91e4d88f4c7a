// Turns a text file into UTF-8, whatever the program that saved it.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace rahyab::tables {

/// All bytes of a file. Throws DataError when it is missing, a folder or unreadable.
std::string read_file(const std::filesystem::path& file);

/// A text file as UTF-8 without a byte-order mark: from UTF-8, UTF-16, UTF-32 or a code page.
std::string read_text(const std::filesystem::path& file, const std::string& encoding = {});

/// The same from the file's bytes.
std::string text_of(std::string_view bytes, const std::string& encoding, std::string_view source);

bool is_utf8(std::string_view bytes);

/// A Unicode encoding, or by the look of the words Windows-1256 or Windows-1252, with a warning.
/// Throws DataError, naming `source`, for text that looks like none of them.
std::string detect_encoding(std::string_view bytes, std::string_view source);

/// Throws DataError, naming `source`, when `bytes` are not text in that encoding.
std::string decode(std::string_view bytes, const std::string& encoding, std::string_view source);

}  // namespace rahyab::tables

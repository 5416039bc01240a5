// A file as UTF-8 text, and places in it for messages.
#pragma once

#include "engine/base/core/text.h"
#include "engine/formats/stream/input_file.h"

namespace driftmap {

class TextFile {
public:
    /// Throws InputError if the file is empty or is not text.
    explicit TextFile(InputFile& file, const std::string& encoding = {}, const Progress& progress = {});

    const std::string& path() const { return path_; }
    std::string_view text() const { return text_; }
    const std::string& encoding() const { return encoding_; }
    /// Says so if the encoding had to be guessed.
    const Notes& notes() const { return notes_; }

    /// The number, from 1, of the line that `at` points into.
    std::size_t lineOf(const char* at) const;
    /// Throws InputError with the file, the line and the column, if there is one.
    [[noreturn]] void fail(const char* at, std::string text, std::string column = {},
                           std::vector<Remedy> remedies = {}) const;

private:
    std::string path_;
    std::string text_;
    std::string encoding_;
    Notes notes_;
};

/// Takes the first line off `text`, and returns it without its end, which may be LF, CR LF or CR.
std::string_view takeLine(std::string_view& text);

} // namespace driftmap

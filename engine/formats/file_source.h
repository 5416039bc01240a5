// A file or folder that is being recognized and read. It is opened, and decoded as text, only when that is asked for.
#pragma once

#include "engine/formats/stream/text_file.h"
#include "engine/formats/stream/zip.h"
#include "engine/map/interpret/read_options.h"

namespace driftmap {

class FileSource {
public:
    FileSource(std::string path, const ReadOptions& chosen, const Progress& progress);
    /// For bytes that may be on no disk.
    FileSource(InputFile& file, const ReadOptions& chosen, const Progress& progress);

    const std::string& path() const { return path_; }
    bool isOnDisk() const { return onDisk_ && !unpacked_; }
    /// Ignores case, and a last ".gz".
    bool isNamed(std::string_view ending) const;
    /// Of a ZIP archive that holds only one, that one.
    InputFile& file();
    InputFile& outerFile();
    /// The first few thousand bytes.
    std::string_view start();
    /// Null unless it is a ZIP archive.
    const Zip* zip();
    /// Throws InputError if it is not text.
    const TextFile& text();
    /// The start of the first line that is not a comment, in lower case.
    std::string firstLine();
    /// What decoding had to guess.
    Notes notes() const { return text_ ? text_->notes() : Notes(); }
    /// The part of the bar that is left for reading.
    Progress progress() const { return text_ ? progress_.part(0.2, 1) : progress_; }

    const ReadOptions& options;

private:
    std::string path_;
    bool onDisk_ = true;
    Progress progress_;
    std::optional<InputFile> opened_;
    InputFile* file_ = nullptr;
    std::optional<InputFile> unpacked_;
    std::string unpackedName_;
    bool lookedInside_ = false;
    std::optional<std::string> start_;
    std::optional<TextFile> text_;
    std::optional<Zip> zip_;
};

} // namespace driftmap

#include "engine/formats/file_source.h"

#include "engine/base/core/error.h"
#include "engine/formats/text/outline.h"

namespace driftmap {

FileSource::FileSource(std::string path, const ReadOptions& chosen, const Progress& progress)
    : options(chosen), path_(std::move(path)), onDisk_(path_ != "-"), progress_(progress) {}

FileSource::FileSource(InputFile& file, const ReadOptions& chosen, const Progress& progress)
    : options(chosen), path_(file.path()), onDisk_(false), progress_(progress), file_(&file) {}

bool FileSource::isNamed(std::string_view ending) const {
    const std::string name = lowered(unpacked_ ? unpackedName_ : path_);
    return name.ends_with(ending) || name.ends_with(std::string(ending) + ".gz");
}

InputFile& FileSource::file() {
    if (!std::exchange(lookedInside_, true) && outerFile().peek(4) == "PK\3\4") {
        inFile(path_, [this] {
            std::vector<std::string> names = zip_.emplace(outerFile().readAll(progress_.quiet())).names();
            std::erase_if(names, [](const std::string& name) {
                return name.ends_with('/') || name.starts_with("__MACOSX/") || name.ends_with(".DS_Store");
            });
            if (names.size() != 1 || (names[0].ends_with(".npy") && !isNamed(".zip"))) // which is NumPy's own archive
                return;
            unpackedName_ = names[0];
            unpacked_.emplace(path_, zip_->read(unpackedName_));
        });
    }
    return unpacked_ ? *unpacked_ : outerFile();
}

InputFile& FileSource::outerFile() {
    if (!file_)
        file_ = &opened_.emplace(path_);
    return *file_;
}

std::string_view FileSource::start() {
    if (!start_) {
        start_ = outerFile().peek(4096);
        if (&file() != &outerFile())
            start_ = file().peek(4096);
    }
    return *start_;
}

const Zip* FileSource::zip() {
    if (start().starts_with("PK\3\4") && unpacked_ && !unpacked_->peek(1).empty()) // such as a zipped workbook
        inFile(path_, [this] { zip_.emplace(unpacked_->readAll(progress_.quiet())); });
    return zip_ && start().starts_with("PK\3\4") ? &*zip_ : nullptr;
}

const TextFile& FileSource::text() {
    if (!text_) {
        const auto decodeAs = [this](const std::string& encoding) {
            return text_.emplace(file(), encoding, progress_.part(0, 0.2)).encoding();
        };
        const std::string encoding = options.plan.decide("encoding", [&] { return decodeAs(options.encoding); });
        if (!text_)
            decodeAs(encoding);
    }
    return text_.value();
}

std::string FileSource::firstLine() {
    std::string_view rest = text().text();
    std::string line;
    while (!rest.empty() && (line.empty() || looksCommented(line)))
        line = lowered(trimmed(takeLine(rest).substr(0, 200)));
    return line;
}

} // namespace driftmap

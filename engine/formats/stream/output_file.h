// A file that appears whole or not at all.
#pragma once

#include "engine/base/platform/staged_file.h"

#include <memory>
#include <string>
#include <string_view>

struct z_stream_s;

namespace driftmap {

/// Writes beside the target, and replaces it on commit. A name that ends in .gz gets a gzipped file. Every failure is
/// an InputError that names the target.
class OutputFile {
public:
    OutputFile(std::string path, const Readers& readers);

    void write(std::string_view bytes);
    void commit();

    bool isTerminal() const { return file_.isTerminal(); }

private:
    void compress(std::string_view bytes, bool areLast);

    struct EndCompression {
        void operator()(z_stream_s* stream) const;
    };
    std::string path_;
    StagedFile file_;
    std::unique_ptr<z_stream_s, EndCompression> gzip_;
};

void writeFile(const std::string& path, std::string_view bytes, const Readers& readers = {});

/// Whether two paths lead to the same file, or would once it exists.
bool sameFile(const std::string& a, const std::string& b);

/// Throws InputError if writing `output` would replace one of `inputs`.
void requireNotInput(const std::string& output, const std::vector<std::string>& inputs);

} // namespace driftmap

#include "engine/formats/single_cell/anndata_copy.h"

#include "engine/base/core/error.h"
#include "engine/base/platform/paths.h"
#include "engine/formats/single_cell/anndata_editor.h"
#include "engine/formats/single_cell/hdf5_server.h"
#include "engine/formats/stream/input_file.h"
#include "engine/formats/stream/output_file.h"

#include <filesystem>
#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <random>

namespace driftmap {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(AnnDataEntry, name, width, numbers, categories, codes)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(AnnDataEdit, removed, entries)

namespace {

/// Gets one message: the path and the edit, as CBOR.
void serveAnnDataEdit(const ProcessChannel& parent) {
    Hdf5Header header;
    std::string bytes(receiveHeader(parent, header) ? header.bytes : 0, '\0');
    if (!parent.receive(bytes))
        return;
    try {
        constexpr double ampleSeconds = 60;
        allowProcessorTime(ampleSeconds + 1e-6 * double(bytes.size()));
        const nlohmann::json order = nlohmann::json::from_cbor(bytes);
        editAnnData(order.at(0), order.at(1));
        sendMessage(parent, Hdf5Message::Done);
    } catch (const std::exception& error) {
        sendMessage(parent, Hdf5Message::Failed, describe(error).text);
    }
}

const ChildRole annDataEditor("anndata", serveAnnDataEdit);

void readWhole(InputFile& file, const std::function<void(std::string_view)>& write, const Progress& progress) {
    std::string piece(std::size_t{1} << 22, '\0');
    while (const std::size_t length = file.read(piece, progress))
        write({piece.data(), length});
}

/// A temporary file that only the user can read. It has a name only from when it is filled until the editor has opened
/// it, so that a run which is interrupted or killed leaves nothing behind.
class ScratchCopy {
public:
    ScratchCopy(const std::string& original, const Progress& progress) {
        InputFile from(original);
        try {
            OutputFile copy(path(), {.ownerAlone = true});
            readWhole(
                from, [&](std::string_view piece) { copy.write(piece); }, progress);
            copy.commit();
        } catch (const InputError& error) {
            throw InputError(error.message().text + " TMPDIR, or on Windows TMP, names another folder.");
        }
    }
    ScratchCopy(const ScratchCopy&) = delete;
    ScratchCopy& operator=(const ScratchCopy&) = delete;
    ~ScratchCopy() {
        std::error_code error;
        std::filesystem::remove(pathOf(path()), error);
    }

    const std::string& path() const { return file_.path(); }

private:
    static std::string randomPath() {
        std::random_device random;
        return (std::filesystem::temp_directory_path() / fmt::format("driftmap-{:x}{:x}.h5ad", random(), random()))
            .string();
    }

    RemovedIfInterrupted file_{randomPath()};
};

} // namespace

void copyAnnData(const std::string& path, const AnnDataEdit& edit, const std::function<void(std::string_view)>& write,
                 const Progress& progress) {
    const ChildProcess child(annDataEditor, [progress] { progress.check(); });
    const ScratchCopy scratch(path, progress.quiet());
    InputFile edited(scratch.path());
    std::string order;
    nlohmann::json::to_cbor(nlohmann::json::array({scratch.path(), edit}), order);
    Hdf5Header answer;
    if (!sendMessage(child.channel(), Hdf5Message::Data, order) || !receiveHeader(child.channel(), answer))
        throw InputError(Place{path}, "the HDF5 library fails on a copy of it, so it may be damaged.");
    if (std::string reason(answer.bytes, '\0'); answer.message != Hdf5Message::Done)
        throw InputError(Place{path}, child.channel().receive(reason) ? reason : "its copy could not be written.");
    readWhole(edited, write, progress);
}

} // namespace driftmap

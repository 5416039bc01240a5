#include "engine/io/single_cell/anndata_copy.h"

#include "engine/core/error.h"
#include "engine/io/single_cell/anndata_editor.h"
#include "engine/io/single_cell/hdf5_server.h"
#include "engine/io/stream/input_file.h"
#include "engine/platform/paths.h"

#include <filesystem>
#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <random>

namespace driftmap {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(AnnDataEntry, name, width, numbers, categories, codes)

namespace {

/// Gets one message: the path and the entries, as CBOR.
void serveAnnDataEdit(const ProcessChannel& parent) {
    Hdf5Header header;
    std::string bytes(receiveHeader(parent, header) ? header.bytes : 0, '\0');
    if (!parent.receive(bytes))
        return;
    try {
        constexpr double ampleSeconds = 60;
        allowProcessorTime(ampleSeconds + 1e-6 * double(bytes.size()));
        const nlohmann::json order = nlohmann::json::from_cbor(bytes);
        addToAnnData(order.at(0), order.at(1));
        sendMessage(parent, Hdf5Message::Done);
    } catch (const std::exception& error) {
        sendMessage(parent, Hdf5Message::Failed, describe(error).text);
    }
}

const ChildRole annDataEditor("anndata", serveAnnDataEdit);

/// In a folder of its own that only the user can read, and that goes with it.
class ScratchCopy {
public:
    ScratchCopy()
        : folder_(std::filesystem::temp_directory_path() / fmt::format("driftmap-{:x}", std::random_device()())) {
        if (!std::filesystem::create_directory(folder_))
            throw InputError(folder_.string() + " is in the way.");
        std::filesystem::permissions(folder_, std::filesystem::perms::owner_all);
    }
    ScratchCopy(const ScratchCopy&) = delete;
    ScratchCopy& operator=(const ScratchCopy&) = delete;
    ~ScratchCopy() {
        std::error_code error;
        std::filesystem::remove_all(folder_, error);
    }

    std::string fill(const std::string& from) const {
        const std::filesystem::path copy = folder_ / "copy.h5ad";
        if (std::error_code error; !std::filesystem::copy_file(pathOf(from), copy, error))
            throw InputError(fmt::format("Cannot copy {} to {}: {}. TMPDIR, or on Windows TMP, names another folder.",
                                         from, folder_.parent_path().string(), error.message()));
        std::filesystem::permissions(copy, std::filesystem::perms::owner_write, std::filesystem::perm_options::add);
        return copy.string();
    }

private:
    std::filesystem::path folder_;
};

} // namespace

void copyAnnData(const std::string& path, const std::vector<AnnDataEntry>& entries,
                 const std::function<void(std::string_view)>& write, const Progress& progress) {
    const ScratchCopy scratch;
    const std::string copy = scratch.fill(path);
    std::string order;
    nlohmann::json::to_cbor(nlohmann::json::array({copy, entries}), order);
    const ChildProcess child(annDataEditor, [progress] { progress.check(); });
    Hdf5Header answer;
    if (!sendMessage(child.channel(), Hdf5Message::Data, order) || !receiveHeader(child.channel(), answer))
        throw InputError(Place{path}, "the HDF5 library fails on a copy of it, so it may be damaged.");
    if (std::string reason(answer.bytes, '\0'); answer.message != Hdf5Message::Done)
        throw InputError(Place{path}, child.channel().receive(reason) ? reason : "its copy could not be written.");

    InputFile edited(copy);
    std::string piece(std::size_t{1} << 22, '\0');
    while (const std::size_t length = edited.read(piece, progress))
        write({piece.data(), length});
}

} // namespace driftmap

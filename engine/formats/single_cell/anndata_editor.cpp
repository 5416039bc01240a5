#include "engine/formats/single_cell/anndata_editor.h"

#include "engine/base/core/error.h"
#include "engine/base/platform/paths.h"
#include "engine/formats/single_cell/hdf5_handle.h"
#include "engine/formats/single_cell/hdf5_node.h"
#include "engine/formats/single_cell/hdf5_server.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace driftmap {
namespace {

template <typename Result>
Result succeeded(Result result) {
    if (result < 0)
        throw InputError("its copy could not be written. The disk may be full, or the file damaged.");
    return result;
}

Hdf5Handle opened(hid_t id) {
    return owning(succeeded(id));
}

/// Values as they lie in memory. Without a shape it is a single one.
struct Hdf5Array {
    Hdf5Handle type;
    std::vector<hsize_t> shape;
    std::shared_ptr<const void> values;

    Hdf5Handle space() const { return opened(H5Screate_simple(int(shape.size()), shape.data(), nullptr)); }
};

/// Points into `texts`.
Hdf5Array arrayOfTexts(std::span<const std::string> texts, bool single = false) {
    const Hdf5Handle type = opened(H5Tcopy(H5T_C_S1));
    H5Tset_size(*type, H5T_VARIABLE);
    H5Tset_cset(*type, H5T_CSET_UTF8);
    const auto pointers = std::make_shared<std::vector<const char*>>(texts.size() + 1);
    std::ranges::transform(texts, pointers->begin(), &std::string::c_str);
    return {type, single ? std::vector<hsize_t>() : std::vector<hsize_t>{texts.size()}, {pointers, pointers->data()}};
}

Hdf5Array arrayOfEntry(const AnnDataEntry& entry) {
    const std::shared_ptr<const void> unowned;
    if (!entry.codes.empty())
        return {opened(H5Tcopy(H5T_NATIVE_INT32)), {entry.codes.size()}, {unowned, entry.codes.data()}};
    return {opened(H5Tcopy(H5T_NATIVE_FLOAT)),
            entry.width == 0 ? std::vector<hsize_t>{entry.numbers.size()}
                             : std::vector<hsize_t>{entry.numbers.size() / entry.width, entry.width},
            {unowned, entry.numbers.data()}};
}

/// As h5py stores it.
Hdf5Array falsehood() {
    static constexpr std::array<std::int8_t, 2> values{0, 1};
    const Hdf5Handle type = opened(H5Tenum_create(H5T_NATIVE_INT8));
    H5Tenum_insert(*type, "FALSE", values.data());
    H5Tenum_insert(*type, "TRUE", &values[1]);
    return {type, {}, {std::shared_ptr<const void>(), values.data()}};
}

void setAttribute(hid_t owner, const char* name, const Hdf5Array& array) {
    H5Adelete(owner, name);
    succeeded(H5Awrite(*opened(H5Acreate2(owner, name, *array.type, *array.space(), H5P_DEFAULT, H5P_DEFAULT)),
                       *array.type, array.values.get()));
}

void setEncoding(hid_t owner, const std::string& type, const std::string& version = "0.2.0") {
    setAttribute(owner, "encoding-type", arrayOfTexts({&type, 1}, true));
    setAttribute(owner, "encoding-version", arrayOfTexts({&version, 1}, true));
}

Hdf5Handle putDataset(hid_t group, const std::string& name, const Hdf5Array& array) {
    H5Ldelete(group, name.c_str(), H5P_DEFAULT);
    Hdf5Handle dataset =
        opened(H5Dcreate2(group, name.c_str(), *array.type, *array.space(), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    succeeded(H5Dwrite(*dataset, *array.type, H5S_ALL, H5S_ALL, H5P_DEFAULT, array.values.get()));
    return dataset;
}

/// Makes a group if there is nothing of that name. A link to another file is refused, since that would be changed.
Hdf5Handle memberOrGroup(hid_t file, const char* name) {
    if (H5Lexists(file, name, H5P_DEFAULT) <= 0) {
        Hdf5Handle group = opened(H5Gcreate2(file, name, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
        setEncoding(*group, "dict", "0.1.0");
        return group;
    }
    if (H5L_info_t link{}; H5Lget_info(file, name, &link, H5P_DEFAULT) < 0 || link.type != H5L_TYPE_HARD)
        throw InputError(std::string(name) + " is a link, and cannot be added to.");
    return opened(H5Oopen(file, name, H5P_DEFAULT));
}

void putInGroup(hid_t group, const AnnDataEntry& entry) {
    if (entry.codes.empty())
        return setEncoding(*putDataset(group, entry.name, arrayOfEntry(entry)), "array");
    H5Ldelete(group, entry.name.c_str(), H5P_DEFAULT);
    const Hdf5Handle column = opened(H5Gcreate2(group, entry.name.c_str(), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    setEncoding(*column, "categorical");
    setAttribute(*column, "ordered", falsehood());
    setEncoding(*putDataset(*column, "codes", arrayOfEntry(entry)), "array");
    setEncoding(*putDataset(*column, "categories", arrayOfTexts(entry.categories)), "string-array");
}

/// Writes the records anew, without the fields that are `removed`, and with the entry as their last.
void putInRecords(hid_t file, const char* name, hid_t records, std::vector<std::string> removed,
                  const AnnDataEntry& entry) {
    removed.push_back(entry.name);
    const Hdf5Array added = arrayOfEntry(entry);
    const Hdf5Handle field = entry.width == 0 ? added.type : opened(H5Tarray_create2(*added.type, 1, &added.shape[1]));
    const Hdf5Handle old = opened(H5Tget_native_type(*opened(H5Dget_type(records)), H5T_DIR_DEFAULT));
    const std::size_t fieldBytes = H5Tget_size(*field);
    const Hdf5Handle type = opened(H5Tcreate(H5T_COMPOUND, H5Tget_size(*old) + fieldBytes));
    std::size_t oldBytes = 0; // without padding, which AnnData cannot read
    for (unsigned m = 0; m < unsigned(succeeded(H5Tget_nmembers(*old))); ++m) {
        const Hdf5Handle member = opened(H5Tget_member_type(*old, m));
        if (const std::shared_ptr<char> own(H5Tget_member_name(*old, m), H5free_memory);
            std::ranges::count(removed, own.get()) == 0)
            succeeded(H5Tinsert(*type, own.get(), std::exchange(oldBytes, oldBytes + H5Tget_size(*member)), *member));
    }
    succeeded(H5Tset_size(*type, oldBytes + fieldBytes));

    const std::size_t rows = added.shape[0];
    const auto bytes = std::make_shared<std::string>(rows * (oldBytes + fieldBytes), '\0');
    succeeded(H5Dread(records, *type, *opened(H5Screate_simple(1, added.shape.data(), nullptr)), H5S_ALL, H5P_DEFAULT,
                      bytes->data()));
    succeeded(H5Tinsert(*type, entry.name.c_str(), oldBytes, *field));
    for (std::size_t i = 0; i < rows; ++i)
        std::memcpy(&(*bytes)[i * (oldBytes + fieldBytes) + oldBytes],
                    static_cast<const char*>(added.values.get()) + i * fieldBytes, fieldBytes);
    putDataset(file, name, {type, {rows}, {bytes, bytes->data()}});
    if (!entry.codes.empty())
        putDataset(*memberOrGroup(file, "uns"), entry.name + "_categories", arrayOfTexts(entry.categories));
}

std::vector<std::string> orderOfObservations(const std::string& path) {
    std::vector<std::string> names;
    if (const Hdf5Node obs = Hdf5Node(path)["obs"]; obs.hasAttribute("column-order"))
        obs.attribute("column-order").readTexts([&](std::string_view slab) { unpackWords(slab, names); });
    return names;
}

} // namespace

void editAnnData(const std::string& path, const AnnDataEdit& edit) {
    prepareHdf5Library();
    std::vector<std::string> order = orderOfObservations(path);
    const Hdf5Handle file = opened(H5Fopen(path.c_str(), H5F_ACC_RDWR, H5P_DEFAULT));
    std::error_code error;
    std::filesystem::remove(pathOf(path), error);

    std::vector<std::string> removedFields = edit.removed;
    if (const Hdf5Handle obs = memberOrGroup(*file, "obs"); H5Iget_type(*obs) == H5I_GROUP && !edit.removed.empty()) {
        for (const std::string& name : edit.removed) {
            H5Ldelete(*obs, name.c_str(), H5P_DEFAULT);
            std::erase(order, name);
        }
        setAttribute(*obs, "column-order", arrayOfTexts(order));
    }
    for (const AnnDataEntry& entry : edit.entries) {
        const char* const name = entry.width == 0 ? "obs" : "obsm";
        const Hdf5Handle owner = memberOrGroup(*file, name);
        if (H5Iget_type(*owner) == H5I_DATASET) {
            putInRecords(*file, name, *owner,
                         entry.width == 0 ? std::exchange(removedFields, {}) : std::vector<std::string>(), entry);
            continue;
        }
        putInGroup(*owner, entry);
        if (entry.width == 0 && std::ranges::count(order, entry.name) == 0) {
            order.push_back(entry.name);
            setAttribute(*owner, "column-order", arrayOfTexts(order));
        }
    }
    succeeded(H5Fflush(*file, H5F_SCOPE_GLOBAL));
}

} // namespace driftmap

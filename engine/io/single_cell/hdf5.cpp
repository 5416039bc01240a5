#include "engine/io/single_cell/hdf5.h"

#include "engine/core/error.h"
#include "engine/core/limits.h"
#include "engine/core/random.h"

#include <array>
#include <cstring>
#include <fmt/format.h>
#include <hdf5.h>

namespace driftmap {

namespace {

using Handle = std::shared_ptr<const hid_t>;

Handle owning(hid_t id) {
    return {new hid_t(id), [](const hid_t* owned) {
                if (*owned >= 0)
                    H5Idec_ref(*owned);
                delete owned;
            }};
}

template <typename Number>
hid_t memoryTypeOf() {
    if constexpr (std::is_floating_point_v<Number>)
        return sizeof(Number) == 4 ? H5T_NATIVE_FLOAT : H5T_NATIVE_DOUBLE;
    else // as signed, so that a negative number becomes a huge one and not zero
        return sizeof(Number) == 4 ? H5T_NATIVE_INT32 : H5T_NATIVE_INT64;
}

constexpr std::string_view unreadable = "cannot be read. It is damaged, or compressed with something other than gzip.";

} // namespace

Hdf5::Hdf5(const std::string& path) : path_(path) {
    H5Eset_auto(H5E_DEFAULT, nullptr, nullptr);
    const Handle access = owning(H5Pcreate(H5P_FILE_ACCESS));
    H5Pset_file_locking(*access, false, true);
    const Handle file = owning(H5Fopen(path.c_str(), H5F_ACC_RDONLY, *access));
    id_ = owning(H5Gopen(*file, "/", H5P_DEFAULT));
    if (*id_ < 0)
        throw InputError(fmt::format("{}: this HDF5 file is damaged or cut short. If it is gzipped, unpack it.", path));
}

Hdf5::Hdf5(const Hdf5& parent, const std::string& name, std::int64_t id)
    : path_(parent.path_), name_(parent.name_.empty() ? name : parent.name_ + '/' + name), id_(owning(id)) {
    if (id < 0)
        fail("is missing or damaged.");
}

void Hdf5::fail(std::string_view message) const {
    throw InputError(fmt::format("{}: {} {}", path_, name_.empty() ? "the file" : name_, message));
}

bool Hdf5::isGroup() const {
    return H5Iget_type(*id_) == H5I_GROUP;
}

bool Hdf5::isAttribute() const {
    return H5Iget_type(*id_) == H5I_ATTR;
}

bool Hdf5::has(const std::string& name) const {
    H5L_info_t link{}; // links to other files are never followed
    return isGroup() && H5Lget_info(*id_, name.c_str(), &link, H5P_DEFAULT) >= 0 && link.type == H5L_TYPE_HARD;
}

bool Hdf5::hasAttribute(const std::string& name) const {
    return H5Aexists(*id_, name.c_str()) > 0;
}

Hdf5 Hdf5::operator[](const std::string& name) const {
    return {*this, name, has(name) ? H5Oopen(*id_, name.c_str(), H5P_DEFAULT) : -1};
}

Hdf5 Hdf5::attribute(const std::string& name) const {
    return {*this, name, H5Aopen(*id_, name.c_str(), H5P_DEFAULT)};
}

std::vector<std::string> Hdf5::members() const {
    std::vector<std::string> names;
    const auto add = [](hid_t, const char* name, const H5L_info_t*, void* list) {
        static_cast<std::vector<std::string>*>(list)->emplace_back(name);
        return herr_t{0};
    };
    H5Literate(*id_, H5_INDEX_NAME, H5_ITER_INC, nullptr, add, &names);
    return names;
}

Handle Hdf5::type() const {
    return owning(isAttribute() ? H5Aget_type(*id_) : H5Dget_type(*id_));
}

bool Hdf5::holdsWholeNumbers() const {
    return H5Tget_class(*type()) == H5T_INTEGER;
}

bool Hdf5::holdsRecords() const {
    return H5Tget_class(*type()) == H5T_COMPOUND;
}

std::vector<std::size_t> Hdf5::shape() const {
    const Handle space = owning(isAttribute() ? H5Aget_space(*id_) : H5Dget_space(*id_));
    std::array<hsize_t, H5S_MAX_RANK> sizes{};
    const int rank = H5Sget_simple_extent_dims(*space, sizes.data(), nullptr);
    if (rank < 0)
        fail("is not an array.");
    if (H5Sget_simple_extent_type(*space) == H5S_NULL)
        return {0};
    const double values =
        std::accumulate(sizes.begin(), sizes.begin() + rank, 1.0, [](double a, hsize_t b) { return a * double(b); });
    if (!isAttribute()) {
        const Handle creation = owning(H5Dget_create_plist(*id_));
        if (H5Pget_external_count(*creation) > 0 || H5Pget_layout(*creation) == H5D_VIRTUAL)
            fail("is stored in other files, which Driftmap does not open.");
        constexpr double bestCompression = 2000;
        if (values > bestCompression * double(H5Dget_storage_size(*id_)) + 1e5)
            fail(fmt::format("claims {:.0f} values, but the file holds only {} of them.", values,
                             describeBytes(double(H5Dget_storage_size(*id_)))));
    }
    return {sizes.begin(), sizes.begin() + rank};
}

std::size_t Hdf5::count(std::size_t bytesEach) const {
    const std::vector<std::size_t> sizes = shape();
    const std::size_t total = std::accumulate(sizes.begin(), sizes.end(), std::size_t{1}, std::multiplies());
    requireMemory(double(total) * double(bytesEach), fmt::format("{}: {}", path_, name_));
    return total;
}

void Hdf5::readAll(std::int64_t memoryType, void* values) const {
    if ((isAttribute() ? H5Aread(*id_, memoryType, values)
                       : H5Dread(*id_, memoryType, H5S_ALL, H5S_ALL, H5P_DEFAULT, values)) < 0)
        fail(unreadable);
}

template <typename Number>
void Hdf5::read(std::span<Number> values, const Progress& progress) const {
    constexpr std::size_t slab = 1 << 22; // values read between two chances to cancel
    const std::vector<std::size_t> sizes = shape();
    if (count(0) != values.size())
        fail("has the wrong number of values.");
    if (values.size() <= slab || isAttribute())
        return values.empty() ? void() : readAll(memoryTypeOf<Number>(), values.data());
    const std::size_t width = values.size() / sizes[0];
    const Handle inFile = owning(H5Dget_space(*id_));
    std::vector<hsize_t> start(sizes.size());
    std::vector<hsize_t> extent(sizes.begin(), sizes.end());
    for (; start[0] < sizes[0]; start[0] += extent[0]) {
        progress.report(double(start[0]) / double(sizes[0]));
        extent[0] = std::min<hsize_t>(sizes[0] - start[0], slab / width + 1);
        const Handle inMemory = owning(H5Screate_simple(int(extent.size()), extent.data(), nullptr));
        H5Sselect_hyperslab(*inFile, H5S_SELECT_SET, start.data(), nullptr, extent.data(), nullptr);
        if (H5Dread(*id_, memoryTypeOf<Number>(), *inMemory, *inFile, H5P_DEFAULT, &values[start[0] * width]) < 0)
            fail(unreadable);
    }
}

template void Hdf5::read(std::span<float>, const Progress&) const;
template void Hdf5::read(std::span<double>, const Progress&) const;
template void Hdf5::read(std::span<Index>, const Progress&) const;
template void Hdf5::read(std::span<std::size_t>, const Progress&) const;

std::vector<std::string> Hdf5::texts() const {
    const Handle stored = type();
    const std::size_t size = H5Tget_size(*stored);
    const std::size_t total = count(sizeof(std::string) + size);
    std::vector<std::string> result;
    if (total == 0)
        return result;
    if (H5Tget_class(*stored) != H5T_STRING) {
        for (const double value : numbers<double>()) {
            if (H5Tget_class(*stored) == H5T_ENUM)
                result.emplace_back(value != 0 ? "True" : "False");
            else
                result.push_back(size == 4 && !holdsWholeNumbers() ? fmt::format("{}", float(value))
                                                                   : fmt::format("{}", value));
        }
    } else if (H5Tis_variable_str(*stored) > 0) {
        std::vector<char*> strings(total);
        readAll(*stored, strings.data());
        for (char* string : strings) {
            result.emplace_back(string ? string : "");
            H5free_memory(string);
        }
    } else {
        std::string bytes(total * size, '\0');
        readAll(*stored, bytes.data());
        for (std::size_t at = 0; at < bytes.size(); at += size)
            result.emplace_back(&bytes[at], strnlen(&bytes[at], size));
    }
    return result;
}

} // namespace driftmap

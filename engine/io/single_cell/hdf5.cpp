#include "engine/io/single_cell/hdf5.h"

#include "engine/core/error.h"
#include "engine/core/limits.h"
#include "engine/core/random.h"
#include "engine/core/text.h"

#include <array>
#include <climits>
#include <cstring>
#include <fmt/format.h>
#include <hdf5.h>
#include <lzf.h>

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

/// h5py's own filter. Its third parameter is the size of a chunk.
std::size_t unpackLzf(unsigned flags, std::size_t parameters, const unsigned* values, std::size_t size,
                      std::size_t* capacity, void** buffer) {
    constexpr std::size_t bestPacking = 100;
    if ((flags & H5Z_FLAG_REVERSE) == 0)
        return 0;
    const std::size_t room =
        std::min<std::size_t>(parameters >= 3 && values[2] > 0 ? values[2] : UINT_MAX, bestPacking * size);
    void* unpacked = H5allocate_memory(room, false);
    const std::size_t length = unpacked ? lzf_decompress(*buffer, unsigned(size), unpacked, unsigned(room)) : 0;
    if (length > 0) {
        std::swap(*buffer, unpacked);
        *capacity = room;
    }
    H5free_memory(unpacked);
    return length;
}

} // namespace

Hdf5::Hdf5(const std::string& path) : path_(path) {
    H5Eset_auto(H5E_DEFAULT, nullptr, nullptr);
    static constexpr H5Z_class2_t lzf{H5Z_CLASS_T_VERS, 32000, 0, 1, "lzf", nullptr, nullptr, unpackLzf};
    H5Zregister(&lzf);
    const Handle access = owning(H5Pcreate(H5P_FILE_ACCESS));
    H5Pset_file_locking(*access, false, true);
    const Handle file = owning(H5Fopen(path.c_str(), H5F_ACC_RDONLY, *access));
    id_ = owning(H5Gopen(*file, "/", H5P_DEFAULT));
    if (*id_ < 0)
        throw InputError(Place{path}, "this HDF5 file is damaged or cut short. If it is gzipped, unpack it.");
}

Hdf5::Hdf5(const Hdf5& parent, const std::string& name, std::int64_t id)
    : path_(parent.path_), name_(parent.name_.empty() ? name : parent.name_ + '/' + name), id_(owning(id)) {
    if (id < 0)
        fail("is missing or damaged.");
}

void Hdf5::fail(std::string_view message) const {
    throw InputError(Place{path_}, fmt::format("{} {}", name_.empty() ? "the file" : name_, message));
}

bool Hdf5::isGroup() const {
    return H5Iget_type(*id_) == H5I_GROUP;
}

bool Hdf5::isAttribute() const {
    return H5Iget_type(*id_) == H5I_ATTR;
}

bool Hdf5::has(const std::string& name) const {
    if (holdsRecords())
        return H5Tget_member_index(*type(), name.c_str()) >= 0;
    H5L_info_t link{}; // links to other files are never followed
    return isGroup() && H5Lget_info(*id_, name.c_str(), &link, H5P_DEFAULT) >= 0 && link.type == H5L_TYPE_HARD;
}

bool Hdf5::hasAttribute(const std::string& name) const {
    return field_.empty() && H5Aexists(*id_, name.c_str()) > 0;
}

Hdf5 Hdf5::operator[](const std::string& name) const {
    if (holdsRecords() && has(name)) {
        Hdf5 field = *this;
        field.name_ += '/' + name;
        field.field_ = name;
        return field;
    }
    return {*this, name, has(name) ? H5Oopen(*id_, name.c_str(), H5P_DEFAULT) : -1};
}

Hdf5 Hdf5::attribute(const std::string& name) const {
    return {*this, name, H5Aopen(*id_, name.c_str(), H5P_DEFAULT)};
}

std::vector<std::string> Hdf5::members() const {
    std::vector<std::string> names;
    for (int i = 0; holdsRecords() && i < H5Tget_nmembers(*type()); ++i) {
        char* name = H5Tget_member_name(*type(), unsigned(i));
        names.emplace_back(name ? name : "");
        H5free_memory(name);
    }
    const auto add = [](hid_t, const char* name, const H5L_info_t*, void* list) {
        static_cast<std::vector<std::string>*>(list)->emplace_back(name);
        return herr_t{0};
    };
    if (isGroup())
        H5Literate(*id_, H5_INDEX_NAME, H5_ITER_INC, nullptr, add, &names);
    return names;
}

Handle Hdf5::type(bool whole) const {
    Handle stored = owning(isAttribute() ? H5Aget_type(*id_) : H5Dget_type(*id_));
    if (field_.empty())
        return stored;
    stored = owning(H5Tget_member_type(*stored, unsigned(H5Tget_member_index(*stored, field_.c_str()))));
    return !whole && H5Tget_class(*stored) == H5T_ARRAY ? owning(H5Tget_super(*stored)) : stored;
}

bool Hdf5::holdsWideNumbers() const {
    return H5Tget_size(*type()) > (holdsWholeNumbers() ? 2 : 4);
}

bool Hdf5::holdsText() const {
    return H5Tget_class(*type()) == H5T_STRING;
}

void Hdf5::failToRead() const {
    const Handle creation = owning(H5Dget_create_plist(*id_));
    for (int i = 0; i < H5Pget_nfilters(*creation); ++i) {
        std::array<char, 32> name{};
        if (const H5Z_filter_t filter = H5Pget_filter2(*creation, unsigned(i), nullptr, nullptr, nullptr,
                                                       name.size() - 1, name.data(), nullptr);
            H5Zfilter_avail(filter) <= 0)
            fail(fmt::format("is compressed with filter {} {}, which is not installed. Write it with gzip or LZF.",
                             filter, excerpt(name.data())));
    }
    fail(H5Tget_class(*type()) > H5T_FLOAT && H5Tget_class(*type()) != H5T_ENUM
             ? "does not hold the numbers or text that it should."
             : "cannot be read, so it is damaged.");
}

bool Hdf5::holdsWholeNumbers() const {
    return H5Tget_class(*type()) == H5T_INTEGER;
}

bool Hdf5::holdsRecords() const {
    return field_.empty() && !isGroup() && H5Tget_class(*type()) == H5T_COMPOUND;
}

std::vector<std::size_t> Hdf5::claimedShape() const {
    const Handle space = owning(isAttribute() ? H5Aget_space(*id_) : H5Dget_space(*id_));
    std::array<hsize_t, H5S_MAX_RANK> sizes{};
    int rank = H5Sget_simple_extent_dims(*space, sizes.data(), nullptr);
    if (rank < 0)
        fail("is not an array.");
    if (H5Sget_simple_extent_type(*space) == H5S_NULL)
        return {0};
    if (rank == 1 && H5Tget_class(*type(true)) == H5T_ARRAY && H5Tget_array_ndims(*type(true)) == 1)
        rank += H5Tget_array_dims(*type(true), &sizes[1]);
    return {sizes.begin(), sizes.begin() + rank};
}

std::vector<std::size_t> Hdf5::shape() const {
    std::vector<std::size_t> sizes = claimedShape();
    const double values =
        std::accumulate(sizes.begin(), sizes.end(), 1.0, [](double a, std::size_t b) { return a * double(b); });
    if (!isAttribute()) {
        const Handle creation = owning(H5Dget_create_plist(*id_));
        if (H5Pget_external_count(*creation) > 0 || H5Pget_layout(*creation) == H5D_VIRTUAL)
            fail("is stored in other files, which Driftmap does not open.");
        constexpr double bestCompression = 2000;
        if (values > bestCompression * double(H5Dget_storage_size(*id_)) + 1e5)
            fail(fmt::format("claims {:.0f} values, but the file holds only {} of them.", values,
                             describeBytes(double(H5Dget_storage_size(*id_)))));
    }
    return sizes;
}

std::size_t Hdf5::count(std::size_t bytesEach) const {
    const std::vector<std::size_t> sizes = shape();
    const std::size_t total = std::accumulate(sizes.begin(), sizes.end(), std::size_t{1}, std::multiplies());
    requireMemory(double(total) * double(bytesEach), name_);
    return total;
}

void Hdf5::readAll(std::int64_t memoryType, void* values) const {
    Handle record;
    if (!field_.empty()) {
        const std::vector<std::size_t> sizes = shape();
        const hsize_t length = sizes.empty() ? 1 : sizes.back();
        const Handle member =
            owning(H5Tget_class(*type(true)) == H5T_ARRAY && sizes.size() == 2 ? H5Tarray_create(memoryType, 1, &length)
                                                                               : H5Tcopy(memoryType));
        record = owning(H5Tcreate(H5T_COMPOUND, H5Tget_size(*member)));
        H5Tinsert(*record, field_.c_str(), 0, *member);
        memoryType = *record;
    }
    if ((isAttribute() ? H5Aread(*id_, memoryType, values)
                       : H5Dread(*id_, memoryType, H5S_ALL, H5S_ALL, H5P_DEFAULT, values)) < 0)
        failToRead();
}

template <typename Number>
void Hdf5::read(std::span<Number> values, const Progress& progress) const {
    constexpr std::size_t slab = 1 << 22; // values read between two chances to cancel
    const std::vector<std::size_t> sizes = shape();
    if (count(0) != values.size())
        fail("has the wrong number of values.");
    if (values.size() <= slab || isAttribute() || !field_.empty())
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
            failToRead();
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
    if (holdsWholeNumbers() && size == 8) {
        const bool hasSign = H5Tget_sign(*stored) != H5T_SGN_NONE;
        std::vector<std::uint64_t> values(total);
        readAll(hasSign ? H5T_NATIVE_INT64 : H5T_NATIVE_UINT64, values.data());
        for (const std::uint64_t value : values)
            result.push_back(hasSign ? std::to_string(std::int64_t(value)) : std::to_string(value));
    } else if (!holdsText()) {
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

#include "engine/formats/single_cell/hdf5_node.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/base/core/text.h"
#include "engine/base/platform/child_process.h"
#include "engine/formats/single_cell/hdf5_handle.h"

#include <algorithm>
#include <array>
#include <climits>
#include <cmath>
#include <cstring>
#include <fmt/format.h>
#include <hdf5.h>
#include <numeric>

extern "C" { // which only Debian's copy of this header says itself
#include <lzf.h>
}

namespace driftmap {

namespace {

template <typename Number>
hid_t memoryTypeOf() {
    if constexpr (std::is_floating_point_v<Number>)
        return sizeof(Number) == 4 ? H5T_NATIVE_FLOAT : H5T_NATIVE_DOUBLE;
    else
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

constexpr double bestHdf5Compression = 2000;

double productOf(const std::vector<std::size_t>& sizes) {
    return std::accumulate(sizes.begin(), sizes.end(), 1.0, [](double a, std::size_t b) { return a * double(b); });
}

template <typename Number, typename Spell>
Hdf5Node::Sink spelledInto(const Hdf5Node::Sink& sink, Spell spell) {
    return [&sink, spell](std::string_view slab) {
        std::string words;
        for (std::size_t at = 0; at < slab.size(); at += sizeof(Number)) {
            Number value{};
            std::memcpy(static_cast<void*>(&value), &slab[at], sizeof(Number));
            words.append(spell(value)).push_back('\0');
        }
        sink(words);
    };
}

} // namespace

void Hdf5Node::allowStep(double bytes, double pieces) {
    constexpr double leastSeconds = 2;
    constexpr double slowestBytesPerSecond = 5e6;
    constexpr double slowestPiecesPerSecond = 2e4;
    allowProcessorTime(leastSeconds + bytes / slowestBytesPerSecond + pieces / slowestPiecesPerSecond);
}

void prepareHdf5Library() {
    H5Eset_auto(H5E_DEFAULT, nullptr, nullptr);
    static constexpr H5Z_class2_t lzf{H5Z_CLASS_T_VERS, 32000, 0, 1, "lzf", nullptr, nullptr, unpackLzf};
    H5Zregister(&lzf);
}

Hdf5Node::Hdf5Node(const std::string& path) {
    prepareHdf5Library();
    const Hdf5Handle access = owning(H5Pcreate(H5P_FILE_ACCESS));
    H5Pset_file_locking(*access, false, true);
    const Hdf5Handle file = owning(H5Fopen(path.c_str(), H5F_ACC_RDONLY, *access));
    id_ = owning(H5Gopen(*file, "/", H5P_DEFAULT));
    if (*id_ < 0)
        throw InputError("this HDF5 file is damaged or cut short. If it is gzipped, unpack it.");
    hsize_t bytes = 0;
    H5Fget_filesize(*file, &bytes);
    fileBytes_ = double(bytes);
}

Hdf5Node::Hdf5Node(const Hdf5Node& parent, const std::string& name, std::int64_t id)
    : name_(parent.name_.empty() ? name : parent.name_ + '/' + name), fileBytes_(parent.fileBytes_), id_(owning(id)) {
    if (id < 0)
        fail("is missing or damaged.");
}

void Hdf5Node::fail(std::string_view message) const {
    throw InputError(fmt::format("{} {}", name_.empty() ? "the file" : name_, message));
}

bool Hdf5Node::isGroup() const {
    return H5Iget_type(*id_) == H5I_GROUP;
}

bool Hdf5Node::isAttribute() const {
    return H5Iget_type(*id_) == H5I_ATTR;
}

bool Hdf5Node::has(const std::string& name) const {
    if (holdsRecords())
        return H5Tget_member_index(*type(), name.c_str()) >= 0;
    if (isGroup() && !name.empty() && name.find('/') == std::string::npos &&
        H5Lexists(*id_, name.c_str(), H5P_DEFAULT) < 0)
        fail("has a damaged list of members.");
    H5L_info_t link{}; // links to other files are never followed
    return isGroup() && H5Lget_info(*id_, name.c_str(), &link, H5P_DEFAULT) >= 0 && link.type == H5L_TYPE_HARD;
}

bool Hdf5Node::hasAttribute(const std::string& name) const {
    const htri_t exists = field_.empty() ? H5Aexists(*id_, name.c_str()) : 0;
    if (exists < 0)
        fail("has damaged attributes.");
    return exists > 0;
}

Hdf5Node Hdf5Node::operator[](const std::string& name) const {
    if (holdsRecords() && has(name)) {
        Hdf5Node field = *this;
        field.name_ += '/' + name;
        field.field_ = name;
        field.checkedShape_.clear();
        return field;
    }
    return {*this, name, has(name) ? H5Oopen(*id_, name.c_str(), H5P_DEFAULT) : -1};
}

Hdf5Node Hdf5Node::attribute(const std::string& name) const {
    return {*this, name, H5Aopen(*id_, name.c_str(), H5P_DEFAULT)};
}

std::vector<std::string> Hdf5Node::members() const {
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
    if (isGroup() && H5Literate(*id_, H5_INDEX_NAME, H5_ITER_INC, nullptr, add, &names) < 0)
        fail("has a damaged list of members.");
    return names;
}

Hdf5Handle Hdf5Node::type(bool whole) const {
    Hdf5Handle stored = owning(isAttribute() ? H5Aget_type(*id_) : H5Dget_type(*id_));
    if (field_.empty())
        return stored;
    stored = owning(H5Tget_member_type(*stored, unsigned(H5Tget_member_index(*stored, field_.c_str()))));
    return !whole && H5Tget_class(*stored) == H5T_ARRAY ? owning(H5Tget_super(*stored)) : stored;
}

bool Hdf5Node::holdsWideNumbers() const {
    return H5Tget_size(*type()) > (holdsWholeNumbers() ? 2 : 4);
}

bool Hdf5Node::holdsText() const {
    return H5Tget_class(*type()) == H5T_STRING;
}

void Hdf5Node::failToRead() const {
    const Hdf5Handle creation = owning(H5Dget_create_plist(*id_));
    for (int i = 0; i < H5Pget_nfilters(*creation); ++i) {
        std::array<char, 32> name{};
        if (const H5Z_filter_t filter = H5Pget_filter2(*creation, unsigned(i), nullptr, nullptr, nullptr,
                                                       name.size() - 1, name.data(), nullptr);
            H5Zfilter_avail(filter) <= 0)
            fail(fmt::format("is compressed with filter {} {}, which is not installed. Write it with gzip or LZF.",
                             filter, excerpt(name.data())));
    }
    fail(H5Tget_class(*type()) > H5T_FLOAT && H5Tget_class(*type()) != H5T_ENUM
             ? "is damaged, or does not hold the numbers or text that it should."
             : "cannot be read, so it is damaged.");
}

bool Hdf5Node::holdsWholeNumbers() const {
    return H5Tget_class(*type()) == H5T_INTEGER;
}

bool Hdf5Node::holdsRecords() const {
    return field_.empty() && !isGroup() && H5Tget_class(*type()) == H5T_COMPOUND;
}

std::vector<std::size_t> Hdf5Node::claimedShape() const {
    const Hdf5Handle space = owning(isAttribute() ? H5Aget_space(*id_) : H5Dget_space(*id_));
    std::array<hsize_t, H5S_MAX_RANK> sizes{};
    int rank = H5Sget_simple_extent_dims(*space, sizes.data(), nullptr);
    if (rank < 0)
        fail("is damaged, or is not an array.");
    if (H5Sget_simple_extent_type(*space) == H5S_NULL)
        return {0};
    if (rank == 1 && H5Tget_class(*type(true)) == H5T_ARRAY && H5Tget_array_ndims(*type(true)) == 1)
        rank += H5Tget_array_dims(*type(true), &sizes[1]);
    return {sizes.begin(), sizes.begin() + rank};
}

std::vector<std::size_t> Hdf5Node::chunkShape() const {
    if (isAttribute())
        return {};
    const Hdf5Handle creation = owning(H5Dget_create_plist(*id_));
    std::array<hsize_t, H5S_MAX_RANK> sizes{};
    const int rank = H5Pget_layout(*creation) == H5D_CHUNKED ? H5Pget_chunk(*creation, H5S_MAX_RANK, sizes.data()) : 0;
    return {sizes.begin(), sizes.begin() + std::clamp(rank, 0, H5S_MAX_RANK)};
}

double Hdf5Node::chunksIn(std::size_t rows) const {
    const std::vector<std::size_t> sizes = claimedShape();
    const std::vector<std::size_t> chunk = chunkShape();
    double chunks = 1;
    for (std::size_t axis = 0; axis < std::min(sizes.size(), chunk.size()); ++axis)
        chunks *= std::ceil(double(axis == 0 ? rows : sizes[axis]) / std::max(1.0, double(chunk[axis])));
    constexpr double leastBytesOfChunk = 8; // its address
    return std::min(chunks, fileBytes_ / leastBytesOfChunk);
}

std::vector<std::size_t> Hdf5Node::shape() const {
    if (!checkedShape_.empty())
        return checkedShape_;
    const std::vector<std::size_t> sizes = claimedShape();
    double stored = fileBytes_;
    if (!isAttribute()) {
        const Hdf5Handle creation = owning(H5Dget_create_plist(*id_));
        if (H5Pget_external_count(*creation) > 0 || H5Pget_layout(*creation) == H5D_VIRTUAL)
            fail("is stored in other files, which Driftmap does not open.");
        allowStep(0, chunksIn(sizes.empty() ? 1 : sizes[0]));
        stored = std::min(stored, double(H5Dget_storage_size(*id_)));
    }
    if (productOf(sizes) > bestHdf5Compression * stored + 1e5)
        fail(fmt::format("claims {:.0f} values, but the file holds only {} of them, so it is damaged.",
                         productOf(sizes), describeBytes(stored)));
    checkedShape_ = sizes;
    return checkedShape_;
}

void Hdf5Node::readSlabs(std::int64_t memoryType, const Sink& sink) const {
    const std::vector<std::size_t> sizes = shape();
    if (productOf(sizes) == 0)
        return;
    const std::size_t rows = sizes.empty() ? 1 : sizes[0];
    const std::size_t width = std::size_t(productOf(sizes)) / rows;
    const std::size_t rowBytes = width * H5Tget_size(memoryType);
    if (rowBytes == 0)
        failToRead();
    const bool strings = H5Tis_variable_str(memoryType) > 0;
    Hdf5Handle record;
    if (!field_.empty()) {
        const hsize_t length = width;
        const Hdf5Handle member =
            owning(H5Tget_class(*type(true)) == H5T_ARRAY && sizes.size() == 2 ? H5Tarray_create(memoryType, 1, &length)
                                                                               : H5Tcopy(memoryType));
        record = owning(H5Tcreate(H5T_COMPOUND, H5Tget_size(*member)));
        H5Tinsert(*record, field_.c_str(), 0, *member);
        memoryType = *record;
    }

    // A slab is small enough to stay in the processor's cache, or else a band of whole chunks, so that none of them
    // is unpacked twice.
    const std::size_t usualBytes = strings ? 1 << 16 : 1 << 20;
    constexpr std::size_t mostBytes = 1 << 28;
    const std::vector<std::size_t> chunk = chunkShape();
    const std::size_t band = chunk.empty() ? 1 : std::max<std::size_t>(1, chunk[0]);
    const std::size_t bands = std::max<std::size_t>(1, usualBytes / rowBytes / band);
    const std::size_t slabRows = isAttribute() ? rows : std::min({rows, bands * band, mostBytes / rowBytes + 1});
    const double storedSize = double(H5Tget_size(*owning(isAttribute() ? H5Aget_type(*id_) : H5Dget_type(*id_))));
    const double values = std::max(double(slabRows * width), chunksIn(slabRows) * productOf(chunk));
    const double unpacked = std::min(values * storedSize, bestHdf5Compression * fileBytes_);
    const double pieces = chunksIn(slabRows) + (strings ? double(slabRows * width) : 0);
    if (double(rowBytes) > 8 * (bestHdf5Compression * fileBytes_ + 1e5))
        fail("claims values that are larger than the file, so it is damaged.");
    requireMemory(double(slabRows) * double(rowBytes), name_);

    std::vector<char> slab(slabRows * rowBytes);
    std::vector<hsize_t> start(std::max<std::size_t>(1, sizes.size()));
    std::vector<hsize_t> extent(sizes.begin(), sizes.end());
    for (; start[0] < rows; start[0] += slabRows) {
        allowStep(unpacked, pieces);
        const std::size_t taken = std::min<std::size_t>(slabRows, rows - start[0]);
        herr_t status = 0;
        if (isAttribute()) {
            status = H5Aread(*id_, memoryType, slab.data());
        } else if (taken == rows) {
            status = H5Dread(*id_, memoryType, H5S_ALL, H5S_ALL, H5P_DEFAULT, slab.data());
        } else {
            extent[0] = taken;
            const Hdf5Handle stored = owning(H5Dget_space(*id_));
            const Hdf5Handle inMemory =
                owning(H5Screate_simple(H5Sget_simple_extent_ndims(*stored), extent.data(), nullptr));
            H5Sselect_hyperslab(*stored, H5S_SELECT_SET, start.data(), nullptr, extent.data(), nullptr);
            status = H5Dread(*id_, memoryType, *inMemory, *stored, H5P_DEFAULT, slab.data());
        }
        if (status < 0)
            failToRead();
        sink({slab.data(), taken * rowBytes});
    }
}

template <typename Number>
void Hdf5Node::readNumbers(const Sink& sink) const {
    readSlabs(memoryTypeOf<Number>(), sink);
}

template void Hdf5Node::readNumbers<float>(const Sink&) const;
template void Hdf5Node::readNumbers<double>(const Sink&) const;
template void Hdf5Node::readNumbers<std::int32_t>(const Sink&) const;
template void Hdf5Node::readNumbers<std::int64_t>(const Sink&) const;

void Hdf5Node::readTexts(const Sink& sink) const {
    const Hdf5Handle stored = type();
    const std::size_t size = H5Tget_size(*stored);
    const auto plainly = [](auto value) { return fmt::format("{}", value); };
    if (holdsWholeNumbers() && size == 8 && H5Tget_sign(*stored) == H5T_SGN_NONE) {
        readSlabs(H5T_NATIVE_UINT64, spelledInto<std::uint64_t>(sink, plainly));
    } else if (holdsWholeNumbers() && size == 8) {
        readNumbers<std::int64_t>(spelledInto<std::int64_t>(sink, plainly));
    } else if (H5Tget_class(*stored) == H5T_ENUM) {
        readNumbers<double>(spelledInto<double>(sink, [](double value) { return value != 0 ? "True" : "False"; }));
    } else if (!holdsText() && !holdsWholeNumbers() && size == 4) {
        readNumbers<float>(spelledInto<float>(sink, plainly));
    } else if (!holdsText()) {
        readNumbers<double>(spelledInto<double>(sink, plainly));
    } else if (H5Tis_variable_str(*stored) > 0) {
        readSlabs(*stored, spelledInto<char*>(sink, [](char* string) {
            std::string copy = string ? string : "";
            H5free_memory(string);
            return copy;
        }));
    } else {
        readSlabs(*stored, [&](std::string_view slab) {
            std::string words;
            for (std::size_t at = 0; at < slab.size(); at += size)
                words.append(&slab[at], strnlen(&slab[at], size)).push_back('\0');
            sink(words);
        });
    }
}

} // namespace driftmap

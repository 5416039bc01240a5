#include "engine/formats/parquet/pages.h"

#include "engine/base/core/limits.h"
#include "engine/formats/parquet/codecs.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <fmt/format.h>

namespace driftmap {

namespace {

/// The fields of a ColumnMetaData, and of a PageHeader.
enum ChunkField { ChunkCodec = 4, ChunkValues, DataOffset = 9, DictionaryOffset = 11 };
enum PageField { UnpackedSize = 2, PackedSize, FirstVersion = 5, DictionaryPage = 7, SecondVersion };

void readLevels(std::string_view bytes, unsigned highest, std::size_t count, Buffer<std::uint32_t>& levels) {
    levels.resize(highest == 0 ? 0 : count);
    decodeRuns(bytes, unsigned(std::bit_width(highest)), levels);
}

std::size_t valuesIn(const Thrift& page, std::size_t most) {
    if (page[1].count() > most)
        throw InputError("a page has more values than its column.");
    return page[1].count();
}

} // namespace

ParquetColumnReader::ParquetColumnReader(ParquetLeaf leaf, std::size_t values, std::string_view file)
    : leaf_(std::move(leaf)), file_(file), column_{leaf_.name} {
    if (leaf_.inMap || leaf_.repetition > 1)
        throw UnusableColumn(leaf_.inMap ? "it holds maps" : "it holds lists of lists");
    column_.singlePrecision = leaf_.stored == ParquetLeaf::Stored::Float;
    column_.numbers.reserve(values);
}

void ParquetColumnReader::readChunk(const Thrift& chunk, const Progress& progress) {
    std::size_t start = chunk[DataOffset].count();
    if (const std::size_t dictionary = chunk[DictionaryOffset].count(); dictionary > 0 && dictionary < start)
        start = dictionary;
    ByteCursor bytes(file_.substr(std::min(start, file_.size())));
    const std::int64_t codec = chunk[ChunkCodec].number;
    dictionary_ = {};
    for (std::size_t left = chunk[ChunkValues].count(); left > 0;) {
        progress.check();
        const Thrift header = Thrift::read(bytes);
        const std::string_view packed = bytes.take(header[PackedSize].count());
        if (header.has(SecondVersion)) {
            left -= readSecondVersion(header, packed, codec, left);
        } else if (header.has(FirstVersion)) {
            left -= readFirstVersion(header[FirstVersion],
                                     unpackPage(codec, packed, header[UnpackedSize].count(), unpacked_), left);
        } else if (header.has(DictionaryPage)) {
            const std::string_view page = unpackPage(codec, packed, header[UnpackedSize].count(), unpacked_);
            const std::size_t count = valuesIn(header[DictionaryPage], 8 * page.size());
            dictionary_ = interpretValues(decodeValues(page, ParquetEncoding::Plain, leaf_, count), leaf_, count);
        }
    }
}

std::size_t ParquetColumnReader::readFirstVersion(const Thrift& header, std::string_view page, std::size_t most) {
    const std::size_t count = valuesIn(header, most);
    ByteCursor bytes(page);
    const auto takeLevels = [&](unsigned highest, int field, Buffer<std::uint32_t>& levels) {
        if (highest > 0 && ParquetEncoding(header[field].number) != ParquetEncoding::RunLengths)
            throw UnusableColumn("its levels are in an encoding that Parquet has given up");
        readLevels(highest > 0 ? bytes.take(bytes.next<std::uint32_t>()) : "", highest, count, levels);
    };
    takeLevels(leaf_.repetition, 4, repetitions_);
    takeLevels(leaf_.definition, 3, definitions_);
    readValues(bytes.rest(), ParquetEncoding(header[2].number), count);
    return count;
}

std::size_t ParquetColumnReader::readSecondVersion(const Thrift& header, std::string_view packed, std::int64_t codec,
                                                   std::size_t most) {
    const Thrift& page = header[SecondVersion];
    const std::size_t count = valuesIn(page, most);
    ByteCursor bytes(packed);
    readLevels(bytes.take(page[6].count()), leaf_.repetition, count, repetitions_);
    readLevels(bytes.take(page[5].count()), leaf_.definition, count, definitions_);
    const bool compressed = !page.has(7) || page[7].number != 0;
    const std::size_t size = header[UnpackedSize].count() - (packed.size() - bytes.rest().size());
    readValues(compressed ? unpackPage(codec, bytes.rest(), size, unpacked_) : bytes.rest(),
               ParquetEncoding(page[4].number), count);
    return count;
}

void ParquetColumnReader::readValues(std::string_view page, ParquetEncoding encoding, std::size_t count) {
    const std::size_t present =
        leaf_.definition == 0 ? count : std::size_t(std::ranges::count(definitions_, leaf_.definition));
    ParquetValues values = encoding == ParquetEncoding::Dictionary || encoding == ParquetEncoding::OldDictionary
                               ? lookUp(page, present)
                               : interpretValues(decodeValues(page, encoding, leaf_, present), leaf_, present);
    if (leaf_.repetition > 0)
        addLists(values);
    else
        addCells(std::move(values), count);
}

ParquetValues ParquetColumnReader::lookUp(std::string_view page, std::size_t count) {
    ParquetValues values;
    if (count == 0)
        return values;
    ByteCursor bytes(page);
    const auto bits = bytes.next<std::uint8_t>();
    indices_.resize(count);
    decodeRuns(bytes.rest(), bits, indices_);
    std::uint32_t largest = 0;
    for (const std::uint32_t index : indices_)
        largest = std::max(largest, index);
    if (largest >= dictionary_.size())
        throw InputError("a page points past its dictionary, so it is damaged.");
    if (dictionary_.texts.empty()) {
        values.numbers.resize(count);
        std::ranges::transform(indices_, values.numbers.begin(),
                               [&](std::uint32_t i) { return dictionary_.numbers[i]; });
        return values;
    }
    for (const std::uint32_t index : indices_)
        textBytes_ += dictionary_.texts[index].size();
    if (textBytes_ > 10'000'000 + 4096 * file_.size())
        throw UnusableColumn("its text unpacks to far more than the file's size");
    requireMemory(double(textBytes_), "its text");
    for (const std::uint32_t index : indices_)
        values.texts.push_back(dictionary_.texts[index]);
    return values;
}

void ParquetColumnReader::addCells(ParquetValues values, std::size_t count) {
    if (values.numbers.size() == count && column_.texts.empty()) {
        column_.numbers.append(values.numbers);
    } else {
        for (std::size_t i = 0, next = 0; i < count; ++i) {
            if (leaf_.definition > 0 && definitions_[i] != leaf_.definition)
                continue;
            if (values.texts.empty())
                column_.setNumber(rows_ + i, values.numbers[next++]);
            else
                column_.setText(rows_ + i, std::move(values.texts[next++]));
        }
    }
    rows_ += count;
    column_.padTo(rows_);
}

void ParquetColumnReader::addLists(const ParquetValues& values) {
    if (!values.texts.empty())
        throw UnusableColumn("it holds lists of text");
    std::vector<std::size_t>& ends = column_.listEnds;
    if (ends.empty() && !repetitions_.empty() && repetitions_[0] != 0)
        throw InputError("its first list has no start, so it is damaged.");
    const bool whole = values.numbers.size() == definitions_.size();
    Buffer<double> withGaps;
    std::size_t size = column_.numbers.size();
    for (std::size_t i = 0, next = 0; i < definitions_.size(); ++i) {
        if (repetitions_[i] == 0)
            ends.push_back(size);
        if (definitions_[i] < leaf_.element)
            continue;
        ends.back() = ++size;
        if (!whole)
            withGaps.push_back(definitions_[i] == leaf_.definition ? values.numbers[next++] : NAN);
    }
    column_.numbers.append(whole ? values.numbers : withGaps);
    rows_ = ends.size();
}

TypedColumn ParquetColumnReader::finish(std::size_t rows) {
    if (rows_ != rows)
        throw InputError(fmt::format("it has {}, and the file promises {}.", counted(rows_, "row"), grouped(rows)));
    return std::move(column_);
}

} // namespace driftmap

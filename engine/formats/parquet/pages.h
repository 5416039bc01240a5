// Assembles a column from its pages, row group after row group.
#pragma once

#include "engine/formats/parquet/values.h"
#include "engine/map/interpret/typed_column.h"

namespace driftmap {

class ParquetColumnReader {
public:
    /// `values` is how many the file promises for this column.
    ParquetColumnReader(ParquetLeaf leaf, std::size_t values, std::string_view file);

    /// Takes a ColumnMetaData. Throws InputError or UnusableColumn.
    void readChunk(const Thrift& chunk, const Progress& progress);
    TypedColumn finish(std::size_t rows);
    /// The words in the dictionary of the last chunk.
    const std::vector<std::string>& dictionaryWords() const { return dictionary_.texts; }

private:
    /// These two return how many values, missing or not, the page has.
    std::size_t readFirstVersion(const Thrift& header, std::string_view page, std::size_t most);
    std::size_t readSecondVersion(const Thrift& header, std::string_view packed, std::int64_t codec, std::size_t most);
    void readValues(std::string_view page, ParquetEncoding encoding, std::size_t count);
    ParquetValues lookUp(std::string_view page, std::size_t count);
    void addCells(ParquetValues values, std::size_t count);
    void addLists(const ParquetValues& values);

    ParquetLeaf leaf_;
    std::string_view file_;
    TypedColumn column_;
    std::size_t rows_ = 0;
    std::size_t textBytes_ = 0;
    ParquetValues dictionary_;
    std::string unpacked_;
    Buffer<std::uint32_t> definitions_;
    Buffer<std::uint32_t> repetitions_;
    Buffer<std::uint32_t> indices_;
};

} // namespace driftmap

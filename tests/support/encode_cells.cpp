// Writes a model's vectors of a table's texts or pictures, as raw floats: encode_cells MODEL FILE COLUMN OUT
#include "engine/base/core/error.h"
#include "engine/formats/read.h"
#include "engine/formats/stream/output_file.h"
#include "engine/media/models.h"

#include <iostream>

int main(int argc, char** argv) try {
    using namespace driftmap;
    if (argc != 5)
        return 2;
    const Table table = readTable(argv[2], {});
    const Column& column =
        table.columns.at(std::size_t(std::ranges::find(table.columns, argv[3], &Column::name) - table.columns.begin()));
    const Matrix vectors = openModel(argv[1])->vectorsOf(column, allIndices(table.rows), {});
    writeFile(argv[4], {reinterpret_cast<const char*>(vectors.row(0)), vectors.values().size_bytes()});
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}

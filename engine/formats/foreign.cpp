#include "engine/formats/foreign.h"

#include "engine/base/core/error.h"
#include "engine/base/core/text.h"
#include "engine/formats/stream/text_file.h"

#include <fmt/format.h>

namespace driftmap {

std::string whyForeign(std::string_view start, const std::string& path) {
    using namespace std::string_view_literals;
    struct Foreign {
        std::string_view magic;
        std::string_view contains; // or is the path's ending
        const char* what;
        const char* advice;
    };
    constexpr const char* sheet = "Save the sheet as CSV, and open that.";
    constexpr const char* unpack = "Unpack it first. Only gzip and ZIP are read directly.";
    constexpr const char* r = "In R, write the table with write.csv(x, \"data.csv\").";
    constexpr const char* pandas = "Load it with pandas, and write it with .to_csv(\"data.csv\").";
    constexpr const char* table = "Driftmap needs a table, such as a CSV file.";
    constexpr const char* sas = "Load it with pandas.read_sas, and write it with .to_csv(\"data.csv\").";
    constexpr const char* genotypes =
        "To map its samples, compute their principal components with plink2, and open its .eigenvec file.";
    constexpr const char* molecules =
        "Compute fingerprints or descriptors, for example with RDKit, and save them as CSV.";
    static constexpr Foreign foreigners[] = {
        {"\211DRIFTMAP", "", "a saved map", "Open it as a map, or name the file that it was made from."},
        {"PK\3\4", "[Content_Types]", "an Office document other than an .xlsx workbook", sheet},
        {"PK\3\4", "opendocument", "an OpenDocument workbook", sheet},
        {"PK\3\4", "", "a ZIP archive of several files", "Unpack it, and name one of them."},
        {"\xD0\xCF\x11\xE0", "", "an old or encrypted Office file",
         "Save the sheet as .xlsx or CSV, with no password."},
        {"<?xml", "office:spreadsheet", "an Excel workbook in XML", sheet},
        {"PARE", "PARE", "an encrypted Parquet file", "Write it again without encryption."},
        {"ARROW1", "", "an Arrow or Feather file", pandas},
        {"\x80\4\x95", "", "a Python pickle", pandas},
        {"\x80\5\x95", "", "a Python pickle", pandas},
        {"\xFF\xFF\xFF\xFF", "\0\0"sv, "an Arrow stream",
         "Load it with pyarrow.ipc.open_stream(path).read_pandas(), and write that with "
         ".to_parquet(\"data.parquet\")."},
        {"\0\0\0\0\0\0\0\0\0\0\0\0\xC2\xEA\x81\x60"sv, "", "a SAS data set", sas},
        {"HEADER RECORD*******LIB", "", "a SAS transport file", sas},
        {"##fileformat=VCF", "", "a VCF file of variants", genotypes},
        {"BCF\2", "", "a BCF file of variants", genotypes},
        {"", " V2000\n", "an SDF or MOL file of molecules", molecules},
        {"", " V2000\r", "an SDF or MOL file of molecules", molecules},
        {"", "M  V30 BEGIN CTAB", "an SDF or MOL file of molecules", molecules},
        {"$FL2", "", "an SPSS file", pandas},
        {"<stata_dta>", "", "a Stata file", pandas},
        {"RDX2\n", "", "an R workspace", r},
        {"RDX3\n", "", "an R workspace", r},
        {"X\n\0\0\0"sv, "", "an R data file", r},
        {"MATLAB ", "MAT-file", "a MATLAB file", "In MATLAB, use writematrix(x, \"data.csv\")."},
        {"SQLite format 3", "", "an SQLite database", "Export a table with sqlite3 -csv -header."},
        {"BZh", "1AY&SY", "packed with bzip2", unpack},
        {"\xFD\x37zXZ", "", "packed with xz", unpack},
        {"\x28\xB5\x2F\xFD", "", "packed with Zstandard", unpack},
        {"7z\xBC\xAF", "", "a 7-Zip archive", unpack},
        {"", "\0ustar"sv, "a tar archive", "Unpack it first."},
        {"%PDF-", "", "a PDF document", table},
        {"\x89PNG", "", "a picture", table},
        {"\xFF\xD8\xFF", "", "a picture", table},
        {"<!DOCTYPE html", "", "a web page", "Download the raw file, not the page that shows it."},
        {"<!doctype html", "", "a web page", "Download the raw file, not the page that shows it."},
        {"<html", "", "a web page", "Download the raw file, not the page that shows it."},
        {"version https://git-lfs", "", "a Git LFS pointer", "Fetch the real file with git lfs pull."},
    };
    for (const Foreign& format : foreigners)
        if (start.starts_with(format.magic) &&
            (start.find(format.contains) != std::string_view::npos || lowered(path).ends_with(format.contains)))
            return fmt::format("{} is {}, which Driftmap does not read as data. {}", path, format.what, format.advice);
    const std::string_view first = takeLine(start);
    const std::string_view second = trimmed(takeLine(start));
    if ((first.starts_with('>') || (first.starts_with('@') && start.starts_with('+'))) && second.size() >= 10 &&
        lowered(second).find_first_not_of("abcdefghijklmnopqrstuvwxyz*-") == std::string::npos)
        return fmt::format("{} is a {} file of sequences, which Driftmap does not read as data. Count their k-mers or "
                           "embed them, and save those as CSV.",
                           path, first[0] == '>' ? "FASTA" : "FASTQ");
    return {};
}

} // namespace driftmap

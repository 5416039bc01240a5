// One row for each program. See programs.h.
#include "engine/map/interpret/known_programs.h"
#include "engine/map/interpret/names.h"

#include <cmath>

namespace driftmap {

namespace {

constexpr std::string_view channelBookkeeping = "time|time *|event|event *|eventnum|eventnum *|file|file *|filenum|"
                                                "filenum *|hdr|hdr *|center|offset|width|residual|cell length";

constexpr std::string_view geneFacts =
    "length|len|* length|* len|width|size|gene size|start|end|stop|* start|* end|* stop|start *|end *|* start bp|"
    "* end bp|strand|chr|chrom|chromosome*|seqnames|position|pos|tss|gc|gc *|* gc|*gc content|entrez*|* id|geneid|"
    "exons|* exons|exon count|version|*peptides|*coverage*|mol weight*|mw*|score|q value|base mean|mean|average|"
    "total|sum";

bool asksQuestions(const Table& table, std::span<const ColumnSample> samples) {
    const auto isQuestion = [](const Column& column) {
        return column.name.ends_with('?') || column.name == "Email Address" || column.name == "Username";
    };
    return table.columns[0].name == "Timestamp" && !samples[0].holdsNumbers() &&
           std::ranges::any_of(table.columns, isQuestion);
}

/// Driftmap writes id, x and y first, with all the digits of a float and no more.
bool startsWithOurCoordinates(const Table& table, std::span<const ColumnSample> samples) {
    const auto isAxis = [&](std::size_t j, std::string_view name) {
        const std::vector<double>& values = samples[j].numbers;
        const auto isFloat = [](double value) {
            return std::abs(value) < 1e9 && shortestDecimal(float(value)) == value;
        };
        const auto isRounded = [](double value) { return std::round(value * 1e4) / 1e4 == value; };
        return table.columns[j].name == name && !values.empty() && std::ranges::all_of(values, isFloat) &&
               2 * std::ranges::count_if(values, isRounded) < std::ssize(values);
    };
    return samples.size() >= 3 && table.columns[0].name == "id" && isAxis(1, "x") && isAxis(2, "y");
}

} // namespace

std::span<const KnownProgram> knownPrograms() {
    static const std::vector<KnownProgram> table{
        {.name = "Qualtrics",
         .signs = {"start date|startdate|end date|recorded date", "response id|responseid|duration in seconds"},
         .id = "response id|responseid",
         .bookkeeping = "startdate|enddate|recordeddate|locationlatitude|locationlongitude|*duration*seconds*|"
                        "start date|end date|recorded date|status|response type|ipaddress|ip address|progress|"
                        "finished|recipient *|external reference|external data reference|"
                        "location latitude|location longitude|location accuracy|distribution channel|user language|"
                        "q recaptcha*|q relevant*|q ballot*|q total duration|q url|* first click|* last click|"
                        "* page submit|* click count|* browser|* operating system|q do|q do *|fl do*|sc",
         .subheadings = 2},
        {.name = "SurveyMonkey",
         .signs = {"respondent id", "collector id"},
         .id = "respondent id",
         .bookkeeping = "collector id|start date|end date|date created|date modified|ip address|email address|"
                        "first name|last name|custom data|custom",
         .subheadings = 1},
        {.name = "SurveyMonkey", // as it is often passed on, without its bookkeeping
         .signs = {"respondent id"},
         .subheadings = 1,
         .subheadingCell = "Response"},
        {.name = "Google Forms",
         .signs = {"timestamp"},
         .bookkeeping = "timestamp|email address|username|score|total score",
         .confirms = asksQuestions},
        {.name = "REDCap",
         .signs = {"record id|study id|redcap *", "* complete|complete|redcap *"},
         .id = "record id|study id",
         .bookkeeping = "redcap *|* complete|complete|* timestamp|event name|repeat instrument|repeat instance|"
                        "survey identifier|data access group"},
        {.name = "CellProfiler",
         .signs = {"image number|object number|metadata *", "*area shape *|*intensity * intensity*|*texture *"},
         .bookkeeping = "image number|object number|table number|* object number*|metadata *|image metadata *|"
                        "location *|* location *|*area shape center *|*area shape bounding box m*|parent *|"
                        "* parent *|*file name *|*path name *|url *|*execution time *|*module error *|*digest *|"
                        "group index|group number|group length"},
        {.name = "the cytometer",
         .signs = {"fsc|fsc *|ssc|ssc *|event length|cell length", "ssc|ssc *|cd|cd *|* cd|* di|* dd"},
         .bookkeeping = channelBookkeeping,
         .labels = "sample id|omiq*|orig row number|bead dist|bc separation dist|mahalanobis dist"},
        {.name = "featureCounts",
         .signs = {"geneid", "chr", "start", "end", "strand", "length"},
         .id = "geneid",
         .bookkeeping = "chr|start|end|strand|length",
         .samplesInColumns = true},
        {.name = "MaxQuant",
         .signs = {"protein ids|majority protein ids|leading razor protein|leading proteins", "*intensity*|i baq*"},
         .id = "protein ids",
         .samples = {"lfq intensity *", "reporter intensity corrected *", "reporter intensity *", "intensity *",
                     "ibaq *"}},
        {.name = "FragPipe",
         .signs = {"protein id", "protein probability", "*intensity"},
         .id = "protein id",
         .samples = {"* maxlfq intensity", "* intensity"}},
        {.name = "DIA-NN",
         .signs = {"protein group", "first protein description"},
         .id = "protein group",
         .bookkeeping = "protein ids|protein names|genes|first protein description|n sequences|n proteotypic sequences",
         .samplesInColumns = true},
        {.name = "tximport",
         .signs = {"abundance*", "counts*", "length*", "counts from abundance"},
         .samples = {"counts *"}},
        {.name = "Salmon, kallisto or RSEM",
         .signs = {"name|target id|gene id|transcript id", "*effective length*|*eff length*"},
         .bookkeeping = "*length*|transcript id s",
         .samples = {"*numreads*", "*est counts*", "*expected count*", "*tpm*", "*fpkm*"}},
        {.name = "Seurat or scanpy",
         .signs = {"orig ident|n count *|n feature *|n genes by counts|pct counts *|seurat clusters|n genes|n counts"},
         .bookkeeping = "orig ident|old ident|predicted doublet",
         .labels = "n count *|n feature *|percent mt|percent mito|percent ribo|percent rb|percent hb|n genes|n counts|"
                   "*n genes by counts|*total counts*|pct counts *|doublet score|s score|g m score|size factor*",
         .yields = true},
        {.name = "an earlier clustering",
         .labels = "*phenograph*|*pheno graph*|*flowsom*|*flow som*|*metacluster*|seurat clusters|* snn res|leiden *|"
                   "louvain *|kmeans|k means|kmeans *|dbscan|hdbscan|cluster id"},
        {.name = "an earlier map",
         .bookkeeping = "tsne|t sne|umap|* tsne|* t sne|* umap|tsne x|tsne y|tsne z|t sne x|t sne y|t sne z|umap x|"
                        "umap y|umap z|tsne d|umap d|tsne dim|umap dim|* sne|optsne|visne|fitsne|phate|pacmap|"
                        "pa cmap|trimap|tri map|densmap|wnnumap|refumap",
         .yields = true},
        {.name = "Driftmap",
         .signs = {"id", "x", "y"},
         .bookkeeping = "x|y|z|axis|cluster name|misplaced|predicted share",
         .yields = true,
         .confirms = startsWithOurCoordinates},
    };
    return table;
}

bool isBookkeepingChannel(std::string_view name) {
    return isNamedLike(name, channelBookkeeping);
}

bool isGeneFact(std::string_view name) {
    return isNamedLike(name, geneFacts);
}

} // namespace driftmap

#include "engine/document/marker_csv.h"

#include "engine/document/coordinates.h"

#include <fmt/format.h>

namespace driftmap {

std::string markersCsv(const MarkerTable& table, bool numbered, bool keepFormulas) {
    std::string csv = "group,feature,effect,auc,log2_fold_change,share_in,share_out,p_adjusted\n";
    const auto out = std::back_inserter(csv);
    for (std::size_t g = 0; g < table.byGroup.size(); ++g) {
        const std::string group = numbered ? std::to_string(g + 1) : textCell(table.groups.names[g], keepFormulas);
        for (const Marker& marker : table.byGroup[g]) {
            const Variable& variable = (*table.variables)[marker.variable];
            csv += group + ',' +
                   textCell(variable.kind == Variable::Word ? variable.key.column : variable.title(), keepFormulas);
            for (const float number :
                 {marker.effect, marker.auc, marker.log2FoldChange, marker.shareIn, marker.shareOut}) {
                csv += ',';
                if (std::isfinite(number))
                    fmt::format_to(out, "{:.6g}", number);
            }
            fmt::format_to(out, ",{:.6g}\n", marker.pAdjusted);
        }
    }
    return csv;
}

} // namespace driftmap

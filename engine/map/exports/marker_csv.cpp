#include "engine/map/exports/marker_csv.h"

#include <fmt/format.h>

namespace driftmap {

std::string markersCsv(const MarkerTable& table, bool numbered, const TableStyle& style) {
    std::string csv = "group,feature,effect,auc,log2_fold_change,share_in,share_out,p_adjusted\n";
    std::ranges::replace(csv, ',', style.separator);
    for (std::size_t g = 0; g < table.byGroup.size(); ++g) {
        const std::string group = numbered ? std::to_string(g + 1) : style.textCell(table.groups.names[g]);
        for (const Marker& marker : table.byGroup[g]) {
            const Variable& variable = (*table.variables)[marker.variable];
            csv += group + style.separator +
                   style.textCell(variable.kind == Variable::Word ? variable.key.column : variable.title());
            for (const double number : marker.numbers()) {
                csv += style.separator;
                if (std::isfinite(number))
                    fmt::format_to(std::back_inserter(csv), "{:.6g}", number);
            }
            csv += '\n';
        }
    }
    return csv;
}

} // namespace driftmap

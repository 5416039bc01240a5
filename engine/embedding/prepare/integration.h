// Removing batches as a part of preparation: which they are, and what the user must know about it.
#pragma once

#include "engine/embedding/plan/plan.h"
#include "engine/embedding/prepare/prepared_data.h"

namespace driftmap {

/// Throws UsageError if the table has no such column.
std::size_t findBatchColumn(const Table& table, const std::string& name);

/// The first step, if any of the columns has two batches. It takes those columns out of the distances, unless they have
/// a weight of their own in the plan.
void readBatches(PreparedData& data, const PreparationPlan& plan, const Naming& naming);

/// The last step, for data whose batches have been read.
void removeBatches(PreparedData& data, const Progress& progress = {});

/// A note for each column in which new rows have a batch that the map lacks.
Notes noteUnknownBatches(const Preparation& preparation, const NumericData& rows, const Source& cells);

} // namespace driftmap

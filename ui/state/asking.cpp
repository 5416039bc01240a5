#include "ui/state/asking.h"

#include "engine/map/findings/meaning.h"
#include "ui/state/wording.h"

namespace driftmap {

namespace {

bool haveSameValues(const Annotations& one, const Annotations& other) {
    return one.labels == other.labels && one.clusters == other.clusters && one.grouping == other.grouping &&
           one.errors == other.errors && one.prepared == other.prepared && one.neighbors == other.neighbors &&
           one.moved == other.moved;
}

/// A query that has a mistake gives way.
std::string brushedQuery(const std::string& query, const QueryNames& names, const std::string& name,
                         const std::string& condition) {
    try {
        return withCondition(query, names, name, condition);
    } catch (const QueryError&) {
        return condition;
    }
}

/// Unless it has points that were found in another way.
std::shared_ptr<const Selection> withRanks(const std::shared_ptr<const Selection>& selection,
                                           std::vector<std::pair<Index, float>> ranked) {
    std::erase_if(ranked, [&](const auto& each) { return !selection || !selection->has[each.first]; });
    if (!selection || ranked.size() < selection->points.size())
        return selection;
    const auto copy = std::make_shared<Selection>(*selection);
    copy->ranked = std::move(ranked);
    return copy;
}

} // namespace

Asking::Asking(Session& session, Appearance& appearance) : session_(session), appearance_(appearance) {
    for (const auto signal : {&Session::opened, &Session::dataAttached})
        connect(&session, signal, this, [this] {
            known_.clear();
            brush_.reset();
            seen_ = session_.map()->view.selection;
            forget(seen_ ? seen_->query : "");
        });
    connect(&appearance, &Appearance::changed, this, &Asking::follow);
}

void Asking::forget(std::string query) {
    job_.cancel();
    query_ = std::move(query);
    mistake_.clear();
    brushed_.clear();
    emit changed();
}

void Asking::follow() {
    if (const std::shared_ptr<const Selection> now = appearance_.look().selection; std::exchange(seen_, now) != now)
        forget(now ? now->query : "");
    if (haveSameValues(std::exchange(knownFor_, appearance_.annotations()), knownFor_))
        return;
    std::erase_if(known_, [](const auto& entry) { return entry.first.kind != ValueKey::Column; });
    if (!mistake_.isEmpty()) // what it lacked may have been found
        evaluate({});
}

void Asking::ask(const std::string& query) {
    query_ = query;
    brushed_.clear();
    evaluate({});
    emit changed();
}

void Asking::beginBrush(const ValueKey& key, std::shared_ptr<const Histogram> histogram, std::size_t bar, bool adding) {
    const std::set<std::size_t> before = brushed_[key];
    brush_ = {key, std::move(histogram), adding ? before : std::set<std::size_t>(), bar};
    dragBrush(bar);
    brush_->takesAway = brush_->bars == before;
}

void Asking::dragBrush(std::size_t bar) {
    if (!brush_ || bar >= brush_->histogram->bars())
        return;
    std::set<std::size_t> bars = brush_->kept;
    for (std::size_t each = std::min(bar, brush_->first); each <= std::max(bar, brush_->first); ++each)
        bars.insert(each);
    if (std::exchange(brush_->bars, bars) == bars)
        return;
    brush_->takesAway = false;
    evaluate(brush_);
}

void Asking::endBrush() {
    if (brush_ && brush_->takesAway) {
        brush_->bars.erase(brush_->first);
        evaluate(brush_);
    }
    brush_.reset();
}

void Asking::evaluate(const std::optional<Brush>& brush) {
    const std::shared_ptr<const Map> map = session_.map();
    if (!map->data)
        return;
    KnownValues known = known_;
    std::erase_if(known, [&](const auto& entry) { return entry.first.followsMap() && !brush; });
    if (brush) {
        brushed_[brush->key] = brush->bars;
        known[brush->key] = brush->histogram->values();
    }
    const std::shared_ptr<const Snapshot> live = session_.snapshot(Side::Live);
    const ValueRegistry::Maps maps{map->run ? std::optional(map->run->stages()) : std::nullopt,
                                   live ? live->layout : nullptr,
                                   session_.second() ? session_.second()->layout : nullptr};
    const auto work = [map, maps, known, brush, query = query_](const Progress& progress) {
        Answer answer{query};
        const ValueRegistry registry(*map->data, map->annotations());
        QueryScope scope = registry.queryScope(map->color(), [&](const ValueKey& key) {
            std::shared_ptr<const PointValues>& values = answer.used[key];
            if (!values)
                values = known.contains(key) ? known.at(key)
                                             : std::make_shared<PointValues>(registry.values(key, maps, progress));
            return values;
        });
        std::vector<std::pair<Index, float>> ranked;
        if (map->prepared() && knowsMeanings(*map->prepared()))
            scope.meaning = [&](const std::string& phrase) {
                ranked = nearestInMeaning(*map->prepared(), phrase, progress);
                std::vector<Index> points(ranked.size());
                std::ranges::transform(ranked, points.begin(), &std::pair<Index, float>::first);
                return points;
            };
        if (const std::string name = brush ? registry.nameInQuery(brush->key) : ""; brush)
            answer.query = brushedQuery(query, scope.names, name, brush->histogram->condition(name, brush->bars));
        try {
            if (!trimmed(answer.query).empty())
                answer.selection = Selection::of(rowsMatching(answer.query, scope, progress), {}, answer.query);
            answer.selection = withRanks(answer.selection, std::move(ranked));
        } catch (const Error& error) {
            answer.mistake = inWindowWords(error.message());
        }
        return answer;
    };
    job_.start(work, [this, typed = !brush](Answer answer) { take(std::move(answer), typed); });
}

void Asking::take(Answer answer, bool typed) {
    query_ = answer.query;
    mistake_ = answer.mistake;
    for (const auto& [key, values] : answer.used)
        if (key.isCheck() || key.kind == ValueKey::Clusters)
            appearance_.finder().want(key.isCheck() ? Finding::Errors : Finding::Clusters);
    std::erase_if(answer.used, [](const auto& entry) { return !entry.second || entry.second->isEmpty(); });
    if (mistake_.isEmpty() || !answer.used.empty())
        known_ = std::move(answer.used);
    if (mistake_.isEmpty()) {
        Look look = appearance_.look();
        look.selection = seen_ = answer.selection;
        look.focus = typed && seen_ && seen_->points.size() == 1 ? std::optional(seen_->points[0]) : std::nullopt;
        appearance_.setLook(look);
    }
    emit changed();
}

} // namespace driftmap

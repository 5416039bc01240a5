// The question that the selection answers, whether it is typed or brushed on histograms.
#pragma once

#include "engine/map/findings/histogram.h"
#include "ui/state/appearance.h"

namespace driftmap {

/// A selection that is made in any other way brings its own query, or none.
class Asking : public QObject {
    Q_OBJECT
public:
    Asking(Session& session, Appearance& appearance);

    const std::string& query() const { return query_; }
    /// What is wrong with the query, or nothing. The selection stays as it was meanwhile.
    const QString& mistake() const { return mistake_; }
    bool busy() const { return job_.busy(); }

    void ask(const std::string& query);

    /// A brush takes the place of the query's conditions on its column. A click on all that was brushed takes those
    /// away.
    void beginBrush(const ValueKey& key, std::shared_ptr<const Histogram> histogram, std::size_t bar, bool adding);
    void dragBrush(std::size_t bar);
    void endBrush();

signals:
    void changed();

private:
    using KnownValues = std::map<ValueKey, std::shared_ptr<const PointValues>>;
    struct Brush {
        ValueKey key;
        std::shared_ptr<const Histogram> histogram;
        std::set<std::size_t> kept; ///< from before, if it adds
        std::size_t first = 0;
        std::set<std::size_t> bars{};
        bool takesAway = false; ///< unless it is dragged
    };
    struct Answer {
        std::string query;
        std::shared_ptr<const Selection> selection{};
        QString mistake{};
        KnownValues used{};
    };

    void evaluate(const std::optional<Brush>& brush);
    void take(Answer answer, bool typed);
    void follow();
    void forget(std::string query);

    Session& session_;
    Appearance& appearance_;
    std::string query_;
    QString mistake_;
    std::shared_ptr<const Selection> seen_;
    std::optional<Brush> brush_;
    std::map<ValueKey, std::set<std::size_t>> brushed_;
    KnownValues known_; // those that the last answer used, which the next is likely to
    Annotations knownFor_;
    Job job_;
};

} // namespace driftmap

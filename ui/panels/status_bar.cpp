#include "ui/panels/status_bar.h"

#include "ui/draw/theme.h"
#include "ui/state/wording.h"
#include "ui/widgets/controls.h"

#include <QMessageBox>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace driftmap {

namespace {

std::string summaryOf(const Map& map) {
    if (!map.data)
        return {};
    std::vector<std::string> parts;
    if (map.activity == Activity::Detached)
        return counted(map.data->points(), "point") + "  ·  as saved, without its data";
    if (map.run && map.data->times && map.activity == Activity::Finished) {
        parts.push_back(counted(map.data->times->count(), "time") + ", settled");
    } else if (map.run) {
        const Run& longer = map.twin && map.twin->lastEpoch() > map.run->lastEpoch() ? *map.twin : *map.run;
        parts.push_back(map.activity == Activity::Finished
                            ? counted(std::size_t(longer.epoch()), "epoch") + ", settled"
                            : fmt::format("Epoch {} of {}", longer.epoch(), longer.lastEpoch()));
    } else if (map.layout && map.jumps == 0) {
        parts.emplace_back("Showing principal components");
    }
    if (map.run && map.run->backend().description() != "cpu")
        parts.emplace_back("OpenCL");
    if (map.activity == Activity::Running)
        parts.push_back(fmt::format("{:.0f} epochs/s", map.epochsPerSecond));
    else if (map.activity == Activity::Paused)
        parts.emplace_back("paused");
    return fmt::format("{}", fmt::join(parts, "  ·  "));
}

} // namespace

StatusBar::StatusBar(Loader& loader, QAction* showHidden)
    : cancel(makeAction(this, "&Cancel", {"Esc"}, [this] { busyJob() ? busyJob()->cancel() : loader_.cancel(); })),
      showNotes(makeAction(this, "&Notes…", {},
                           [this] {
                               QStringList lines;
                               for (const Message& note : notes())
                                   lines << inWindowWords(note);
                               auto* box = new QMessageBox(QMessageBox::NoIcon, "Notes", lines.join("\n\n"),
                                                           QMessageBox::Close, this);
                               box->setTextFormat(Qt::PlainText);
                               box->setAttribute(Qt::WA_DeleteOnClose);
                               box->open();
                           })),
      loader_(loader), session_(loader.session()), summary_(plainLabel()), message_(plainLabel()),
      bar_(new QProgressBar), cancelButton_(buttonFor(cancel)) {
    setSizeGripEnabled(false);
    setMinimumHeight(cancelButton_->sizeHint().height() + 4); // so that the map keeps its size as buttons come and go
    summary_->setIndent(6);
    message_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    message_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    bar_->setFixedSize(160, 10);
    bar_->setTextVisible(false);
    bar_->setAccessibleName("Progress");
    addPermanentWidget(summary_);
    QToolButton* hidden = buttonFor(showHidden);
    addPermanentWidget(hidden);
    hidden->hide();
    connect(showHidden, &QAction::enabledChanged, hidden, &QWidget::setVisible);
    addPermanentWidget(message_, 1);
    addPermanentWidget(bar_);
    addPermanentWidget(cancelButton_);
    messageTimer_.setSingleShot(true);
    connect(&session_, &Session::opened, this, [this] { announced_ = 0; });
    connect(&session_, &Session::ticked, this, &StatusBar::refresh);
    refresh();
}

void StatusBar::announce(const QString& message) {
    announcement_ = message;
    messageTimer_.start(6000);
}

Job* StatusBar::busyJob() const {
    const auto found = std::ranges::find_if(jobs_, &Job::busy);
    return found == jobs_.end() ? nullptr : *found;
}

Notes StatusBar::notes() const {
    return session_.map()->data ? session_.map()->notes() : Notes();
}

void StatusBar::refresh() {
    const Monitor::Status status = busyJob() ? busyJob()->status() : loader_.status();
    const bool busy = !status.stage.empty();
    const std::shared_ptr<const Snapshot> past = session_.scrubbed() ? session_.snapshot(Side::Live) : nullptr;
    summary_->setText((session_.map()->depth() == 0 ? "" : "Map of a selection  ·  ") +
                      qtText(summaryOf(*session_.map())) +
                      (past ? QString("  ·  looking back at epoch %1").arg(past->epoch) : ""));
    if (busy) {
        messageTimer_.stop();
        message_->setText(qtText(status.stage) + "…");
    } else if (messageTimer_.isActive()) {
        message_->setText(message_->fontMetrics().elidedText(announcement_, Qt::ElideRight, message_->width() - 20) +
                          ' ');
    } else {
        message_->clear();
    }
    bar_->setValue(qRound(100 * status.fraction));
    bar_->setVisible(busy);
    cancel->setEnabled(busy);
    cancelButton_->setVisible(busy);
    const std::size_t count = notes().size();
    // The notes on the first map wait behind their button. Those that a change brings are announced.
    if (const std::optional<Run>& run = session_.map()->run;
        !busy && std::exchange(announced_, count) < count && run && !run->log().empty())
        announce(inWindowWords(notes().back()));
    showNotes->setEnabled(count > 0);
    showNotes->setIconText(count > 0 ? qtText(counted(count, "note")) : "No notes");
}

} // namespace driftmap

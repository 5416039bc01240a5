#include "ui/panels/status_bar.h"

#include "ui/draw/theme.h"
#include "ui/state/wording.h"
#include "ui/widgets/controls.h"

#include <QMessageBox>
#include <fmt/format.h>

namespace driftmap {

namespace {

std::string summaryOf(const Map& map) {
    if (!map.data)
        return {};
    std::string text = map.data->describeSize();
    if (map.activity == Activity::Detached)
        return counted(map.data->points(), "point") + "  ·  as saved, without its data";
    if (map.run) {
        const Run& longer = map.twin && map.twin->lastEpoch() > map.run->lastEpoch() ? *map.twin : *map.run;
        text += fmt::format("  ·  epoch {} of {}", longer.epoch(), longer.lastEpoch());
    } else if (map.layout && map.jumps == 0) {
        text += "  ·  showing principal components";
    }
    if (map.run && map.run->backend().description() != "cpu")
        text += "  ·  OpenCL";
    if (map.activity == Activity::Running)
        text += fmt::format("  ·  {:.0f} epochs/s", map.epochsPerSecond);
    else if (map.activity != Activity::Preparing)
        text += map.activity == Activity::Paused ? "  ·  paused" : "  ·  settled";
    return text;
}

} // namespace

StatusBar::StatusBar(Loader& loader)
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
    setMinimumHeight(cancelButton_->sizeHint().height() + 6); // so that the map keeps its size as buttons come and go
    summary_->setIndent(6);
    message_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    message_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    bar_->setFixedSize(160, 10);
    bar_->setTextVisible(false);
    bar_->setAccessibleName("Progress");
    addPermanentWidget(summary_);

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
    summary_->setText((session_.map()->depth() == 0 ? "" : "Selection of ") + qtText(summaryOf(*session_.map())) +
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
    if (!busy && std::exchange(announced_, count) < count)
        announce(inWindowWords(notes().back()));
    showNotes->setEnabled(count > 0);
    showNotes->setIconText(count > 0 ? qtText(counted(count, "note")) : "No notes");
}

} // namespace driftmap

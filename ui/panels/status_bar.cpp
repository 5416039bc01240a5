#include "ui/panels/status_bar.h"

#include "ui/draw/theme.h"
#include "ui/state/wording.h"
#include "ui/widgets/controls.h"

#include <QMessageBox>
#include <fmt/format.h>

namespace driftmap {

namespace {

std::string summaryOf(const Frame& frame) {
    if (!frame.data)
        return {};
    std::string text = frame.data->describeSize();
    if (frame.activity == Activity::Detached)
        return counted(frame.data->points(), "point") + "  ·  as saved, without its data";
    if (frame.run) {
        const Run& longer = frame.twin && frame.twin->lastEpoch() > frame.run->lastEpoch() ? *frame.twin : *frame.run;
        text += fmt::format("  ·  epoch {} of {}", longer.epoch(), longer.lastEpoch());
    } else if (frame.layout && frame.jumps == 0) {
        text += "  ·  showing principal components";
    }
    if (frame.run && frame.run->backend().description() != "cpu")
        text += "  ·  OpenCL";
    if (frame.activity == Activity::Running)
        text += fmt::format("  ·  {:.0f} epochs/s", frame.epochsPerSecond);
    else if (frame.activity != Activity::Preparing)
        text += frame.activity == Activity::Paused ? "  ·  paused" : "  ·  settled";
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
    const Frame& frame = *session_.frame();
    if (!frame.data)
        return {};
    Notes all = frame.run ? frame.run->notes() : frame.data->notes;
    const Notes& leftOut = session_.document().openMap().leftOut;
    all.insert(all.end(), leftOut.begin(), leftOut.end());
    return all;
}

void StatusBar::refresh() {
    const Monitor::Status status = busyJob() ? busyJob()->status() : loader_.status();
    const bool busy = !status.stage.empty();
    const std::shared_ptr<const Snapshot> past = session_.scrubbed() ? session_.snapshot(Side::Live) : nullptr;
    summary_->setText((session_.document().wider().empty() ? "" : "Selection of ") +
                      qtText(summaryOf(*session_.frame())) +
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

#include "ui/panels/transport.h"

#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"

#include <QHBoxLayout>
#include <QSettings>

namespace driftmap {

namespace {
/// In epochs a second. The usual one makes a run last five to eight seconds, and the last has no limit.
constexpr std::array paces{10, 25, 50, 100, 200, 400, 0};
constexpr int usualNotch = 3;
} // namespace

Transport::Transport(Session& session)
    : play(makeAction(this, "&Play", {"Space"},
                      [this] {
                          session_.scrub({});
                          session_.tell(isMoving() ? &Worker::pause : &Worker::play);
                      })),
      step(makeAction(this, "&Step", {"."},
                      [this] {
                          session_.scrub({});
                          session_.tell(&Worker::step);
                      })),
      restart(makeAction(this, "&Restart", {"R"},
                         [this] {
                             session_.scrub({});
                             session_.tell(&Worker::restart);
                         })),
      slower(makeAction(this, "S&lower", {"["}, [this] { slider_->setValue(slider_->value() - 1); })),
      faster(makeAction(this, "&Faster", {"]"}, [this] { slider_->setValue(slider_->value() + 1); })),
      session_(session), slider_(new QSlider(Qt::Horizontal)), label_(plainLabel()) {
    play->setIcon(glyphIcon(Glyph::Play));
    play->setToolTip("Play or pause (Space)");
    step->setIcon(glyphIcon(Glyph::Step));
    restart->setIcon(glyphIcon(Glyph::Restart));
    slider_->setAccessibleName("Speed");
    slider_->setToolTip("How fast the run plays, up to as fast as possible. It never changes the result.");
    slider_->setRange(0, paces.size() - 1);
    slider_->setPageStep(1);
    slider_->setFixedWidth(90);
    slider_->setFocusPolicy(Qt::TabFocus);
    slider_->setValue(QSettings().value("speed", usualNotch).toInt());
    label_->setFixedWidth(label_->fontMetrics().horizontalAdvance("Speed 0.25× "));
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(8, 0, 4, 0);
    row->addWidget(slider_);
    row->addWidget(label_);
    setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Preferred);
    connect(slider_, &QSlider::valueChanged, this, &Transport::setSpeed);
    connect(&session, &Session::frameChanged, this, &Transport::refresh);
    setSpeed(slider_->value());
    refresh();
}

bool Transport::isMoving() const {
    const Frame& frame = *session_.frame();
    return frame.data && (frame.activity == Activity::Running || frame.activity == Activity::Preparing);
}

void Transport::refresh() {
    const Frame& frame = *session_.frame();
    if (const QString text = isMoving() ? "&Pause" : "&Play"; play->text() != text) {
        play->setText(text);
        play->setIcon(glyphIcon(isMoving() ? Glyph::Pause : Glyph::Play));
    }
    const bool live = frame.data && frame.activity != Activity::Detached;
    play->setEnabled(live && (frame.activity != Activity::Finished || session_.scrubbed()));
    step->setEnabled(frame.run && frame.activity != Activity::Finished);
    restart->setEnabled(live);
}

void Transport::setSpeed(int notch) {
    const int pace = paces[static_cast<std::size_t>(notch)];
    label_->setText(pace == 0 ? "Full speed" : QString("Speed %1×").arg(double(pace) / paces[usualNotch]));
    session_.setPace(pace);
    QSettings().setValue("speed", notch);
}

} // namespace driftmap

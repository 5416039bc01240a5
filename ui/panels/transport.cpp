#include "ui/panels/transport.h"

#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"

#include <QHBoxLayout>
#include <QSettings>

namespace driftmap {

namespace {
/// How long a run takes, in seconds.
constexpr std::array<double, 7> paces{40, 20, 10, 5, 3, 2, 1};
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
      restart(makeAction(this, "&Restart", {"R"}, [this] { session_.restart(); })),
      slower(makeAction(this, "S&lower", {"["}, [this] { slider_->setValue(slider_->value() - 1); })),
      faster(makeAction(this, "&Faster", {"]"}, [this] { slider_->setValue(slider_->value() + 1); })),
      fullSpeed(makeAction(this, "F&ull Speed", {"Ctrl+]"}, [this] { setSpeed(); })), session_(session),
      slider_(new QSlider(Qt::Horizontal)) {
    fullSpeed->setIcon(glyphIcon(Glyph::Bolt));
    fullSpeed->setCheckable(true);
    fullSpeed->setChecked(QSettings().value("full-speed").toBool());
    play->setIcon(glyphIcon(Glyph::Play));
    play->setToolTip("Play or pause (Space)");
    step->setIcon(glyphIcon(Glyph::Step));
    restart->setIcon(glyphIcon(Glyph::Restart));
    slider_->setAccessibleName("Speed");

    slider_->setRange(0, paces.size() - 1);
    slider_->setPageStep(1);
    slider_->setFixedWidth(64);
    slider_->setFocusPolicy(Qt::TabFocus);
    slider_->setValue(QSettings().value("pace", usualNotch).toInt());

    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(8, 0, 4, 0);
    row->addWidget(slider_);

    setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Preferred);
    connect(slider_, &QSlider::valueChanged, this, &Transport::setSpeed);
    connect(&session, &Session::mapChanged, this, &Transport::refresh);
    setSpeed();
    refresh();
}

bool Transport::isMoving() const {
    const Map& map = *session_.map();
    return map.data && (map.activity == Activity::Running || map.activity == Activity::Preparing);
}

void Transport::refresh() {
    const Map& map = *session_.map();
    if (const QString text = isMoving() ? "&Pause" : "&Play"; play->text() != text) {
        play->setText(text);
        play->setIcon(glyphIcon(isMoving() ? Glyph::Pause : Glyph::Play));
    }
    const bool live = map.data && map.activity != Activity::Detached;
    play->setEnabled(live && (map.activity != Activity::Finished || session_.scrubbed()));
    step->setEnabled(map.run && map.activity != Activity::Finished);
    restart->setEnabled(live);
}

void Transport::setSpeed() {
    const double seconds = paces[static_cast<std::size_t>(slider_->value())];
    slider_->setEnabled(!fullSpeed->isChecked());
    slider_->setToolTip(QString("Speed: a run takes about %1 s. This never changes the result.").arg(seconds));
    session_.setPace(fullSpeed->isChecked() ? 0 : seconds);
    QSettings().setValue("pace", slider_->value());
    QSettings().setValue("full-speed", fullSpeed->isChecked());
}

} // namespace driftmap

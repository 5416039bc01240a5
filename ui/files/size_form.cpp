#include "ui/files/size_form.h"

#include "ui/widgets/controls.h"

#include <QFontDatabase>

namespace driftmap {
namespace {

struct SizePreset {
    const char* title;
    ImageSize size;
    double points;
    int dotsPerInch;
};

constexpr std::array sizePresets{SizePreset{"Two columns", {180}, 7, 600}, SizePreset{"One column", {88}, 7, 600},
                                 SizePreset{"Slide, 16:9", {338.7, 190.5}, 16, 288}};

QSizeF sizeIn(ImageSize::Unit unit, const Picture& picture) {
    return QSizeF(picture.pixels) *
           (unit == ImageSize::Pixels ? 1 : (unit == ImageSize::Inches ? 1 : 25.4) / picture.dotsPerInch);
}

} // namespace

SizeForm::SizeForm(QObject* parent, QFormLayout& form, const FigureStyle& first, std::function<Picture()> present)
    : QObject(parent), present_(std::move(present)) {
    for (const SizePreset& preset : sizePresets)
        presets_->addItem(preset.title);
    presets_->setPlaceholderText("Custom");
    units_->addItems({"mm", "inches", "pixels"});
    dots_->setRange(FigureStyle::fewestDots, FigureStyle::mostDots);
    dots_->setSuffix(" dpi");
    font_->addItems(QFontDatabase::families());
    font_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    font_->setCurrentText(fontFamilyOf(first).isEmpty() ? QFontInfo(QFont()).family() : fontFamilyOf(first));
    points_->setRange(FigureStyle::fewestPoints, FigureStyle::mostPoints);
    points_->setDecimals(1);
    points_->setSingleStep(0.5);
    points_->setSuffix(" pt");
    fits_->setAccessibleName("Fit the height");
    addNamedRow(form, "Size", presets_);
    addNamedRow(form, "Unit", units_);
    addNamedRow(form, "Width", width_);
    addNamedRow(form, "Height", height_);
    form.addRow(QString(), fits_);
    addNamedRow(form, "Resolution", dots_);
    addNamedRow(form, "Font", font_);
    addNamedRow(form, "Type size", points_);
    show(first);

    connect(presets_, &QComboBox::activated, this, [this](int index) {
        const SizePreset& preset = sizePresets[std::size_t(index)];
        show({.size = preset.size, .dotsPerInch = preset.dotsPerInch, .points = preset.points});
        follow();
    });
    connect(units_, &QComboBox::activated, this, [this](int unit) { convertTo(ImageSize::Unit(unit)); });
    connect(height_, &QDoubleSpinBox::valueChanged, this,
            [this] { fits_->setChecked(fits_->isChecked() && showing_); });
    for (QDoubleSpinBox* box : {width_, height_, points_})
        connect(box, &QDoubleSpinBox::valueChanged, this, &SizeForm::follow);
    connect(dots_, &QSpinBox::valueChanged, this, &SizeForm::follow);
    connect(fits_, &QCheckBox::clicked, this, &SizeForm::follow);
    connect(font_, &QComboBox::currentIndexChanged, this, &SizeForm::follow);
    QMetaObject::invokeMethod(this, &SizeForm::follow, Qt::QueuedConnection); // once there is a picture to ask for
}

void SizeForm::apply(FigureStyle& style) const {
    style.size = {width_->value(), fits_->isChecked() ? 0 : height_->value(), unit_};
    style.dotsPerInch = dots_->value();
    style.font = font_->currentText().toStdString();
    style.points = points_->value();
}

void SizeForm::show(const FigureStyle& style) {
    showing_ = true;
    units_->setCurrentIndex(unit_ = style.size.unit);
    for (const auto& [box, value] : {std::pair(width_, style.size.width), std::pair(height_, style.size.height)}) {
        box->setDecimals(std::array{1, 2, 0}[unit_]);
        box->setRange(ImageSize::rangeOf(unit_).first, ImageSize::rangeOf(unit_).second);
        box->setValue(value);
    }
    fits_->setChecked(style.size.height == 0);
    dots_->setValue(style.dotsPerInch);
    dots_->setEnabled(unit_ != ImageSize::Pixels);
    points_->setValue(style.points);
    showing_ = false;
}

void SizeForm::convertTo(ImageSize::Unit unit) {
    const QSizeF size = sizeIn(unit, present_());
    show({.size = {size.width(), fits_->isChecked() ? 0 : size.height(), unit},
          .dotsPerInch = dots_->value(),
          .points = points_->value()});
    follow();
}

void SizeForm::follow() {
    if (showing_)
        return;
    FigureStyle style;
    apply(style);
    const auto* const preset = std::ranges::find(sizePresets, style.size, &SizePreset::size);
    presets_->setCurrentIndex(preset == sizePresets.end() ? -1 : int(preset - sizePresets.begin()));
    if (const QSignalBlocker quiet(height_); fits_->isChecked())
        height_->setValue(sizeIn(unit_, present_()).height());
    emit changed();
}

} // namespace driftmap

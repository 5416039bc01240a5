#include "ui/files/picture_dialog.h"

#include <QDialogButtonBox>
#include <QFormLayout>
#include <QPointer>
#include <QPushButton>

namespace driftmap {

namespace {
constexpr QSize previewSize(520, 400);
enum Background { White, Transparent, AsOnScreen };
} // namespace

PictureSource figureSource(const Figure& figure) {
    return [figure](const PictureOptions& options) {
        return Figure{figure.scenes, options.title, options.legend, options.theme, figure.columns}.picture(
            options.pixels);
    };
}

PictureSource plotSource(const std::function<void(const Canvas&)>& paint, QSizeF naturalSize) {
    return [=](const PictureOptions& options) {
        return Picture{
            options.pixels,
            std::min(options.pixels.width() / naturalSize.width(), options.pixels.height() / naturalSize.height()),
            options.theme, paint};
    };
}

PictureDialog::PictureDialog(QWidget* parent, Job& previewing, PictureSource source, QSize shape, PictureKind kind)
    : QDialog(parent), source_(std::move(source)), previewing_(previewing) {
    const bool ofMaps = kind != PictureKind::Plot;
    const bool moving = kind == PictureKind::Animation;
    setWindowTitle(moving ? "Export Animation" : "Export Picture");
    setAttribute(Qt::WA_DeleteOnClose);
    format_->addItems(moving ? QStringList{"GIF", "PNG frames"} : QStringList{"PNG", "SVG", "PDF"});
    background_->addItems({"White", "Transparent", "As on screen"});
    legend_->setChecked(true);
    legend_->setVisible(ofMaps);
    title_->setVisible(ofMaps);
    preview_->setFixedSize(previewSize);
    preview_->setAlignment(Qt::AlignCenter);
    preview_->setAccessibleName("Preview");
    const QSize proposed = shape.scaled(QSize(1, 1) * (moving ? 900 : 2400), Qt::KeepAspectRatio);
    for (const auto& [box, value] : {std::pair(width_, proposed.width()), std::pair(height_, proposed.height())}) {
        box->setRange(100, moving ? 4000 : 10'000);
        box->setSuffix(" px");
        box->setValue(value);
        connect(box, &QSpinBox::valueChanged, this, &PictureDialog::refreshPreview);
    }
    connect(background_, &QComboBox::currentIndexChanged, this, &PictureDialog::refreshPreview);
    connect(format_, &QComboBox::currentIndexChanged, this, &PictureDialog::refreshPreview);
    connect(title_, &QLineEdit::textChanged, this, &PictureDialog::refreshPreview);
    connect(legend_, &QCheckBox::toggled, this, &PictureDialog::refreshPreview);

    auto* form = new QFormLayout;
    const auto addRow = [form](const QString& name, QWidget* editor) {
        editor->setAccessibleName(name);
        form->addRow(name, editor);
    };
    addRow("Format", format_);
    addRow("Width", width_);
    addRow("Height", height_);
    addRow("Background", background_);
    if (ofMaps) {
        addRow("Title", title_);
        form->addRow(QString(), legend_);
    }
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    QPushButton* proceed = buttons->addButton("Export…", QDialogButtonBox::AcceptRole);
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    auto* grid = new QGridLayout(this);
    grid->setSpacing(14);
    grid->addWidget(preview_, 0, 0);
    grid->addLayout(form, 0, 1);
    grid->addWidget(buttons, 1, 0, 1, 2);
    proceed->setDefault(true);
    refreshPreview();
}

PictureOptions PictureDialog::options() const {
    Theme theme = background_->currentIndex() == AsOnScreen ? Theme::of(palette()) : Theme();
    if (background_->currentIndex() == Transparent && ending() != "gif") // which has no soft edges
        theme.background = Qt::transparent;
    return {{width_->value(), height_->value()}, title_->text(), legend_->isChecked(), theme};
}

void PictureDialog::refreshPreview() {
    PictureOptions small = options();
    small.pixels.scale(previewSize * devicePixelRatioF(), Qt::KeepAspectRatio);
    const auto render = [picture = source_(small)](const Progress&) {
        QImage image = renderPicture(picture);
        QPainter painter(&image);
        painter.setCompositionMode(QPainter::CompositionMode_DestinationOver);
        painter.fillRect(image.rect(), QBrush(Qt::lightGray, Qt::DiagCrossPattern)); // shows where it is transparent
        painter.fillRect(image.rect(), Qt::white);
        return image;
    };
    previewing_.start(render, [label = QPointer(preview_)](QImage image) {
        if (!label)
            return;
        image.setDevicePixelRatio(label->devicePixelRatioF());
        label->setPixmap(QPixmap::fromImage(std::move(image)));
    });
}

} // namespace driftmap

#include "ui/files/picture_dialog.h"

#include "ui/widgets/controls.h"

#include <QDialogButtonBox>
#include <QPointer>
#include <QPushButton>
#include <QScreen>

namespace driftmap {
namespace {

QString measuresOf(const Picture& picture) {
    const QSizeF millimeters = QSizeF(picture.pixels) / picture.dotsPerInch * 25.4;
    const double smallestType = 10 * picture.resolution / picture.dotsPerInch * 72;
    return QString::asprintf("%.0f × %.0f mm, %d × %d pixels. No type is under %.1f pt.", millimeters.width(),
                             millimeters.height(), picture.pixels.width(), picture.pixels.height(), smallestType);
}

} // namespace

PictureSource figureSource(const Figure& figure) {
    return [figure](const FigureStyle& style, const Theme& screen) { return figure.picture(style, screen); };
}

PictureSource plotSource(const std::function<void(const Canvas&)>& paint, QSizeF naturalSize) {
    return [=](const FigureStyle& style, const Theme& screen) {
        Picture picture = sheetOf(
            style, naturalSize.height() * std::min(1.0, canvasSizeOf(style).width() / naturalSize.width()), screen);
        picture.resolution = std::min({picture.resolution, picture.pixels.width() / naturalSize.width(),
                                       picture.pixels.height() / naturalSize.height()});
        picture.paint = paint;
        return picture;
    };
}

PictureDialog::PictureDialog(QWidget* parent, Job& previewing, PictureSource source, const FigureStyle& first,
                             PictureKind kind, const Figure& figure)
    : QDialog(parent), source_(std::move(source)), first_(first), measures_(hintLabel()), previewing_(previewing) {
    const bool moving = kind == PictureKind::Animation;
    setWindowTitle(moving ? "Export Animation" : "Export Picture");
    setAttribute(Qt::WA_DeleteOnClose);
    format_->addItems(moving ? QStringList{"GIF", "PNG frames"} : QStringList{"PNG", "SVG", "PDF"});
    background_->addItems({"White", "Transparent", "As on screen"});
    background_->setCurrentIndex(first.background);
    preview_->setFixedSize(QSize(680, 480).boundedTo(screen()->availableSize() - QSize(340, 130)));
    preview_->setAlignment(Qt::AlignCenter);
    preview_->setAccessibleName("Preview");
    measures_->setAccessibleName("Measures");

    auto* form = new QFormLayout;
    form->setVerticalSpacing(5);
    addNamedRow(*form, "Format", format_);
    size_ = new SizeForm(this, *form, first, [this] { return picture(); });
    addNamedRow(*form, "Background", background_);
    if (!figure.scenes.empty())
        addFigureRows(*form, figure);
    for (QComboBox* list : {format_, background_})
        connect(list, &QComboBox::currentIndexChanged, this, &PictureDialog::refreshPreview);
    connect(size_, &SizeForm::changed, this, &PictureDialog::refreshPreview);

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    QPushButton* proceed = buttons->addButton("Export…", QDialogButtonBox::AcceptRole);
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    auto* grid = new QGridLayout(this);
    grid->setSpacing(14);
    grid->addWidget(preview_, 0, 0);
    grid->addLayout(form, 0, 1);
    grid->addWidget(measures_, 1, 0);
    grid->addWidget(buttons, 1, 1);
    proceed->setDefault(true);
    refreshPreview();
}

void PictureDialog::addFigureRows(QFormLayout& form, const Figure& figure) {
    const auto addText = [&](const QString& name, const QString& text, const QString& tip) {
        auto* box = new QLineEdit(text);
        box->setPlaceholderText("none");
        box->setClearButtonEnabled(true);
        box->setToolTip(tip);
        box->setCursorPosition(0);
        addNamedRow(form, name, box);
        connect(box, &QLineEdit::textChanged, this, [this, box] {
            box->setModified(true);
            refreshPreview();
        });
        return box;
    };
    const Scene& scene = figure.scenes.front();
    title_ = addText("Title", qtText(first_.title), {});
    legend_ = new QCheckBox;
    legend_->setChecked(first_.legend);
    addNamedRow(form, "Legend", legend_);
    connect(legend_, &QCheckBox::toggled, this, &PictureDialog::refreshPreview);
    if (scene.look.selection)
        form.addRow(plainLabel("Points that are not selected are gray. Esc in the map clears the selection.", true));
    if (scene.keyHeight == 0)
        legendTitle_ =
            addText("Legend title", qtText(first_.legendTitle.value_or(scene.coloring->readableTitle())), {});
    if (figure.scenes.size() > 1)
        letters_ = addText("Panel letters", qtText(first_.letters),
                           "The first letter, or one for each panel with spaces between them");
    QStringList names;
    for (const QString& score : scene.caption.details.trimmed().split(" · ", Qt::SkipEmptyParts))
        names << score.section(' ', 0, 0);
    if (!names.isEmpty())
        scores_ =
            addText("Scores", first_.scores ? qtText(*first_.scores) : names.join(", "), "Any of " + names.join(", "));
}

FigureStyle PictureDialog::chosenStyle() const {
    FigureStyle style = first_;
    size_->apply(style);
    style.background = FigureStyle::Background(background_->currentIndex());
    if (style.background == FigureStyle::Transparent && ending() == "gif") // which has no soft edges
        style.background = FigureStyle::White;
    const auto take = [](const QLineEdit* box, auto& text) {
        if (box && box->isModified())
            text = box->text().toStdString();
    };
    take(title_, style.title);
    take(legendTitle_, style.legendTitle);
    take(letters_, style.letters);
    take(scores_, style.scores);
    style.legend = legend_ ? legend_->isChecked() : style.legend;
    return style;
}

void PictureDialog::refreshPreview() {
    Picture small = picture();
    measures_->setText(measuresOf(small));
    const QSize pixels = small.pixels.scaled(preview_->size() * devicePixelRatioF(), Qt::KeepAspectRatio);
    small.resolution *= double(pixels.width()) / std::exchange(small.pixels, pixels).width();
    const auto render = [small](const Progress&) {
        QImage image = renderPicture(small);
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

#include "ui/draw/svg.h"

#include <QPaintEngine>
#include <QRegularExpression>
#include <QUuid>

namespace driftmap {
namespace {

/// A word that no label can contain.
const QString& clipToken() {
    static const QString token = 'x' + QUuid::createUuid().toString(QUuid::Id128);
    return token;
}

void leaveMark(QPainter& painter, const QString& words) {
    if (painter.paintEngine()->type() != QPaintEngine::SVG)
        return;
    painter.save(); // the generator then starts a new group both before and after
    painter.resetTransform();
    painter.setPen(QPen(Qt::black, 123));
    painter.drawText(QPointF(), clipToken() + words);
    painter.restore();
}

} // namespace

void beginSvgClip(QPainter& painter, const QRectF& rect) {
    const QRect box = painter.transform().mapRect(rect).toRect();
    leaveMark(painter, QString("_%1_%2_%3_%4").arg(box.x()).arg(box.y()).arg(box.width()).arg(box.height()));
}

void endSvgClip(QPainter& painter) {
    leaveMark(painter, {});
}

QByteArray finishedSvg(const QByteArray& generated) {
    static const QRegularExpression mark("<text[^<>]*>" + clipToken() + "([-_0-9]*)</text>");
    static const QRegularExpression forbidden(R"([\x00-\x08\x0B\x0C\x0E-\x1F\x{FFFE}\x{FFFF}])");
    const QString text = QString::fromUtf8(generated);
    QString svg;
    qsizetype copied = 0;
    int clips = 0;
    for (const QRegularExpressionMatch& match : mark.globalMatch(text)) {
        svg += QStringView(text).mid(copied, match.capturedStart() - copied);
        copied = match.capturedEnd();
        const QStringList box = match.captured(1).split('_', Qt::SkipEmptyParts);
        svg +=
            box.isEmpty()
                ? "</g></g><g>"
                : QString(
                      R"svg(</g><defs><clipPath id="frame%1"><rect x="%2" y="%3" width="%4" height="%5"/></clipPath></defs><g clip-path="url(#frame%1)"><g>)svg")
                      .arg(QString::number(++clips), box[0], box[1], box[2], box[3]);
    }
    svg += QStringView(text).mid(copied);
    svg.replace(R"(font-family="Sans Serif")", R"(font-family="DejaVu Sans, sans-serif")"); // a name that only Qt knows
    svg.replace(R"(font-family="Liberation Sans")",
                R"(font-family="Arial, Liberation Sans, sans-serif")"); // of the same widths
    return svg.replace(forbidden, QString(QChar::ReplacementCharacter))
        .toUtf8()
        .replace(R"(version="1.2" baseProfile="tiny">)", R"(version="1.1">)");
}

} // namespace driftmap

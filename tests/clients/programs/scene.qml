// A picture that moves over a plain background for ever.
import QtQuick

Window {
    visible: true
    width: 160
    height: 120
    color: "#336699"

    Image {
        source: Qt.application.arguments[Qt.application.arguments.length - 1]
        NumberAnimation on x { to: 96; loops: Animation.Infinite }
    }
}

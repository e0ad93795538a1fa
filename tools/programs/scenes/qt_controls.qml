// A panel of controls with distance-field text, gradients, a rotated clip and a translucent layer.
import QtQuick
import QtQuick.Controls.Material
import QtQuick.Layouts

Window {
    width: 480
    height: 320
    visible: true

    Rectangle {
        id: panel
        width: 480
        height: 320
        gradient: Gradient {
            GradientStop { position: 0; color: "white" }
            GradientStop { position: 1; color: "lightsteelblue" }
        }

        ColumnLayout {
            x: 16; y: 10
            Label { text: "Thermostat"; font.pixelSize: 26 }
            Switch { text: "Heating"; checked: true }
            CheckBox { text: "Night mode" }
            Slider { value: 0.6 }
            ProgressBar { value: 0.35 }
            Button { text: "Apply"; highlighted: true }
        }

        Dial { x: 300; y: 16; value: 0.7 }

        Rectangle {
            x: 270; y: 160; width: 180; height: 120
            rotation: -8; radius: 12; color: "midnightblue"; clip: true

            Row {
                x: -6; y: 44; spacing: 4; opacity: 0.8
                layer.enabled: true
                layer.smooth: true
                Repeater {
                    model: 10
                    Rectangle { y: 20 + 18 * Math.sin(index); width: 16; height: 80; radius: 5; color: "orange" }
                }
            }
            Text { x: 12; y: 8; text: "21.5 °C"; color: "white"; font.pixelSize: 24; style: Text.Outline }
        }

        Component.onCompleted: grabToImage(result => Qt.exit(result.saveToFile("panel.png") ? 0 : 1))
    }
}

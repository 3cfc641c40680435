; speakcall-starten.exe: runs `speakcall start` without a window, and speaks up if Python cannot.

Target amd64-unicode
RequestExecutionLevel user
SilentInstall silent
Name "speakcall"
Caption "speakcall"
Icon "speakcall.ico"
OutFile "${OUT}"

!include "FileFunc.nsh"
!include "LogicLib.nsh"
!include "version.nsh"
!insertmacro VersionInfo "speakcall starten"

; With this status speakcall has shown its own message.
!define ALREADY_TOLD 2

Section
  ${IfNot} ${FileExists} "$EXEDIR\pythonw.exe"
    MessageBox MB_ICONEXCLAMATION "speakcall konnte nicht starten, weil Dateien fehlen.$\n$\nEine ZIP-Datei bitte erst ganz entpacken (Rechtsklick, „Alle extrahieren“). Sonst speakcall neu installieren; Ihre Daten bleiben dabei erhalten."
    SetErrorLevel 1
    Quit
  ${EndIf}
  ${GetParameters} $0
  ClearErrors
  ExecWait '"$EXEDIR\pythonw.exe" -m speakcall start $0' $1
  ${If} ${Errors}
    MessageBox MB_ICONEXCLAMATION "speakcall konnte nicht starten: Windows führt „$EXEDIR\pythonw.exe“ nicht aus.$\n$\nVielleicht sperrt ein Virenscanner oder eine Richtlinie das Programm. Bitte fragen Sie Ihre IT."
    StrCpy $1 1
  ${ElseIf} $1 <> 0
  ${AndIf} $1 <> ${ALREADY_TOLD}
    MessageBox MB_ICONEXCLAMATION "speakcall wurde unerwartet beendet (Fehler $1).$\n$\nBitte starten Sie es noch einmal. Hilft das nicht, installieren Sie es neu; Ihre Daten bleiben dabei erhalten."
  ${EndIf}
  SetErrorLevel $1
SectionEnd

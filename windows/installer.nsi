; Installs for the user alone. The user's data lies elsewhere, and nothing here touches it.

Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma
Name "speakcall"
BrandingText "speakcall ${VERSION}"
OutFile "${OUT}"
InstallDir "$LOCALAPPDATA\Programs\speakcall"

!include "LogicLib.nsh"
!include "MUI2.nsh"
!include "version.nsh"
!insertmacro VersionInfo "speakcall installieren"

!define LAUNCHER "$INSTDIR\speakcall-starten.exe"
!define CLASSROOM_LINK "$SMPROGRAMS\speakcall für den Lehrgang.lnk"
!define REGISTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\speakcall"

!define MUI_ICON "speakcall.ico"
!define MUI_UNICON "speakcall.ico"
!define MUI_WELCOMEPAGE_TITLE "speakcall ${VERSION} installieren"
!define MUI_WELCOMEPAGE_TEXT "speakcall übt mit Ihnen Funkrufnamen und Sprechfunk.$\n$\nEs wird nur für Sie installiert und braucht keine Administratorrechte. Eine ältere Version wird ersetzt; Ihre Fahrzeuglisten und Ergebnisse bleiben erhalten.$\n$\nspeakcall ist freie Software ohne Gewährleistung. Die Bedingungen stehen nach der Installation in der Datei LIZENZ.txt."
!define MUI_FINISHPAGE_TITLE "speakcall ist installiert"
!define MUI_FINISHPAGE_TEXT "Sie finden speakcall ab jetzt im Startmenü. Es öffnet sich in Ihrem Browser; der erste Start dauert einen Moment."
!define MUI_FINISHPAGE_RUN "${LAUNCHER}"
!define MUI_FINISHPAGE_RUN_TEXT "speakcall jetzt öffnen"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "speakcall wird entfernt. Ihre Fahrzeuglisten, Ergebnisse und geladenen Modelle bleiben im Ordner $LOCALAPPDATA\speakcall."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE "German"

; Sets $0 to 1 if a program runs from this file, which then cannot be written.
!macro IsInUse FILE
  ${If} ${FileExists} "${FILE}"
    ClearErrors
    FileOpen $2 "${FILE}" a
    ${If} ${Errors}
      StrCpy $0 1
    ${Else}
      FileClose $2
    ${EndIf}
  ${EndIf}
!macroend

; Ends the web app. If something else still runs, it gives up before a file is changed.
!macro EndRunningPrograms
  ${If} ${FileExists} "$INSTDIR\python.exe"
    DetailPrint "speakcall wird beendet, falls es läuft."
    nsExec::Exec '"$INSTDIR\python.exe" -m speakcall start --quit'
    Pop $0
  ${EndIf}
  StrCpy $1 0
  ${Do}
    StrCpy $0 0
    !insertmacro IsInUse "$INSTDIR\python.exe"
    !insertmacro IsInUse "$INSTDIR\pythonw.exe"
    !insertmacro IsInUse "${LAUNCHER}"
    ${IfThen} $0 = 0 ${|} ${Break} ${|}
    Sleep 500
    IntOp $1 $1 + 1
    ${If} $1 >= 30
      StrCpy $1 0
      ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "speakcall läuft noch. Bitte schließen Sie alle Fenster von speakcall, etwa die Konsole." /SD IDCANCEL IDCANCEL`
        SetErrorLevel 2
        Abort "Es wurde nichts geändert."
      ${EndIf}
    ${EndIf}
  ${Loop}
!macroend

Section
  !insertmacro EndRunningPrograms
  ; Files of an older version must not mix with ours. The models that it brought stay.
  ${If} ${FileExists} "$INSTDIR\uninstall.exe"
    RMDir /r "$INSTDIR\Lib"
    RMDir /r "$INSTDIR\DLLs"
    RMDir /r "$INSTDIR\Lizenzen"
    Delete "$INSTDIR\*.dll"
    Delete "$INSTDIR\*._pth"
  ${EndIf}
  SetOutPath "$INSTDIR"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  File /r "${BUNDLE}/*"

  CreateShortcut "$SMPROGRAMS\speakcall.lnk" "${LAUNCHER}" "" "" "" "" "" "Funkrufnamen und Sprechfunk üben"
  CreateShortcut "${CLASSROOM_LINK}" "${LAUNCHER}" "--classroom" "" "" "" "" "Teilnehmer üben im selben WLAN mit"
  WriteRegStr HKCU "${REGISTRY}" "DisplayName" "speakcall"
  WriteRegStr HKCU "${REGISTRY}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${REGISTRY}" "DisplayIcon" "${LAUNCHER}"
  WriteRegStr HKCU "${REGISTRY}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${REGISTRY}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${REGISTRY}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${REGISTRY}" "EstimatedSize" ${KILOBYTES}
  WriteRegDWORD HKCU "${REGISTRY}" "NoModify" 1
  WriteRegDWORD HKCU "${REGISTRY}" "NoRepair" 1
SectionEnd

Section "Uninstall"
  !insertmacro EndRunningPrograms
  !include "${REMOVAL}"
  RMDir /r "$INSTDIR\share"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\speakcall.lnk"
  Delete "${CLASSROOM_LINK}"
  DeleteRegKey HKCU "${REGISTRY}"
SectionEnd

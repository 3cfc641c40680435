; What Windows shows under a file's properties.

!macro VersionInfo DESCRIPTION
  !define GERMAN 1031
  VIProductVersion "${VERSION}.0"
  VIAddVersionKey /LANG=${GERMAN} "ProductName" "speakcall"
  VIAddVersionKey /LANG=${GERMAN} "FileDescription" "${DESCRIPTION}"
  VIAddVersionKey /LANG=${GERMAN} "FileVersion" "${VERSION}"
  VIAddVersionKey /LANG=${GERMAN} "LegalCopyright" "siehe LIZENZ.txt"
!macroend

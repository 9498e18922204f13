; Installs TFR Desk for the current user, so that it needs no admin rights.
; setup_program.py defines BUNDLE, ICON, OUTPUT, PUBLISHER, SIDE_PANEL, TARGET and VERSION.

Target ${TARGET}
SetCompressor /SOLID lzma
RequestExecutionLevel user
ManifestDPIAware true

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh

!define NAME "TFR Desk"
!define WINDOW "$INSTDIR\${NAME}.exe"
!define COMMAND "$INSTDIR\tfrdesk.exe"
!define UNINSTALLER "$INSTDIR\Uninstall.exe"
!define SHORTCUT "$SMPROGRAMS\${NAME}.lnk"
!define PROJECT_TYPE "TFRDesk.Project"
!define SUFFIX_KEY "Software\Classes\.tfrproj"
!define TYPE_KEY "Software\Classes\${PROJECT_TYPE}"
!define APP_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\TFRDesk"

Name "${NAME}"
BrandingText "${NAME} ${VERSION}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\${NAME}"
InstallDirRegKey HKCU "${APP_KEY}" InstallLocation

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "${NAME}"
VIAddVersionKey FileDescription "${NAME} Setup"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "${PUBLISHER}"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_WELCOMEFINISHPAGE_BITMAP "${SIDE_PANEL}"
!define MUI_WELCOMEPAGE_TEXT "${NAME} estimates total fertility from counts of children and women.\
    $\r$\n$\r$\nIt is installed for you alone, so you need no administrator. If you have an \
    earlier version, this one takes its place, and your projects and settings are kept."
!define MUI_FINISHPAGE_TEXT "${NAME} is in your Start menu.$\r$\n$\r$\nTo see it at work, open the \
    Georgia sample and press Run."
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!define MUI_FINISHPAGE_RUN_TEXT "Open ${NAME}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "${NAME} will be removed. Your projects and workbooks are kept."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Windows won't let a running program be opened for writing.
!macro WaitUntilClosed PROGRAM
    ${DoWhile} ${FileExists} "${PROGRAM}"
        ClearErrors
        FileOpen $0 "${PROGRAM}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
            "${NAME} is open. Save your work, close it, then press Retry." /SD IDCANCEL IDCANCEL`
            Abort "Nothing was changed, because ${NAME} is open."
        ${EndIf}
    ${Loop}
!macroend

; Only what the bundle brought: the user may have saved a project beside it.
!macro RemoveBundle
    !insertmacro WaitUntilClosed "${WINDOW}"
    !insertmacro WaitUntilClosed "${COMMAND}"
    ${If} ${FileExists} "${WINDOW}"
        RMDir /r "$INSTDIR\_internal"
    ${EndIf}
    Delete "${WINDOW}"
    Delete "${COMMAND}"
!macroend

!macro AnnounceFileTypes
    !define /redef SHCNE_ASSOCCHANGED 0x08000000
    System::Call "shell32::SHChangeNotify(i ${SHCNE_ASSOCCHANGED}, i 0, p 0, p 0)"
!macroend

Function .onInit
    ${IfNot} ${RunningX64}
    ${OrIfNot} ${AtLeastWin10}
        MessageBox MB_ICONSTOP "${NAME} needs 64-bit Windows 10 or later." /SD IDOK
        Abort
    ${EndIf}
FunctionEnd

Section Install
    ; An earlier version's libraries would be imported along with the new ones.
    !insertmacro RemoveBundle
    SetOutPath "$INSTDIR"
    File /r "${BUNDLE}\*"
    WriteUninstaller "${UNINSTALLER}"
    CreateShortcut "${SHORTCUT}" "${WINDOW}"

    WriteRegStr HKCU "${SUFFIX_KEY}" "" "${PROJECT_TYPE}"
    WriteRegStr HKCU "${TYPE_KEY}" "" "${NAME} project"
    WriteRegStr HKCU "${TYPE_KEY}\DefaultIcon" "" '"${WINDOW}",0'
    WriteRegStr HKCU "${TYPE_KEY}\shell\open\command" "" '"${WINDOW}" "%1"'
    !insertmacro AnnounceFileTypes

    WriteRegStr HKCU "${APP_KEY}" DisplayName "${NAME}"
    WriteRegStr HKCU "${APP_KEY}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${APP_KEY}" DisplayIcon "${WINDOW}"
    WriteRegStr HKCU "${APP_KEY}" Publisher "${PUBLISHER}"
    WriteRegStr HKCU "${APP_KEY}" InstallLocation "$INSTDIR"
    WriteRegStr HKCU "${APP_KEY}" UninstallString '"${UNINSTALLER}"'
    WriteRegStr HKCU "${APP_KEY}" QuietUninstallString '"${UNINSTALLER}" /S'
    WriteRegDWORD HKCU "${APP_KEY}" NoModify 1
    WriteRegDWORD HKCU "${APP_KEY}" NoRepair 1
    SectionGetSize 0 $0
    WriteRegDWORD HKCU "${APP_KEY}" EstimatedSize $0
SectionEnd

Section Uninstall
    !insertmacro RemoveBundle
    Delete "${SHORTCUT}"
    Delete "${UNINSTALLER}"
    RMDir "$INSTDIR"
    RMDir /r "$LOCALAPPDATA\tfrdesk\Cache"

    ReadRegStr $0 HKCU "${SUFFIX_KEY}" ""
    ${If} $0 == "${PROJECT_TYPE}"
        DeleteRegKey HKCU "${SUFFIX_KEY}"
    ${EndIf}
    DeleteRegKey HKCU "${TYPE_KEY}"
    DeleteRegKey HKCU "${APP_KEY}"
    !insertmacro AnnounceFileTypes
SectionEnd

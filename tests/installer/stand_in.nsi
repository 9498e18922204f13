; A Windows program that stands in for the app: it runs for as long as its file "running" exists.
Target ${TARGET}
OutFile "${OUTPUT}"
RequestExecutionLevel user
SilentInstall silent

Section
    FileOpen $0 "$EXEDIR\running" w
    FileClose $0
    wait:
        Sleep 100
        IfFileExists "$EXEDIR\running" wait
SectionEnd

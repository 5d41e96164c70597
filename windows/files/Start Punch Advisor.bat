@echo off
setlocal
title Punch Advisor
if not exist "%~dp0python\python.exe" goto zipped
rem The settings live outside this folder, so that a new version finds them.
if not defined PUNCH_SHOP set "PUNCH_SHOP=%USERPROFILE%\Punch Advisor\punch.toml"
rem An older zip had a folder of that name, and may have been unpacked there.
if exist "%USERPROFILE%\Punch Advisor\python\python.exe" echo Do not delete "%USERPROFILE%\Punch Advisor": it holds your settings as well as an older version.
echo Punch Advisor is starting. Keep this window open while you use the page.
"%~dp0python\python.exe" -I -X utf8 -m advisor serve --shop "%PUNCH_SHOP%" %*
if not errorlevel 1 exit /b 0
pause
exit /b 1

:zipped
echo The zip file is not unpacked yet. Right-click it, choose "Extract All", and start again from the new folder.
pause
exit /b 1

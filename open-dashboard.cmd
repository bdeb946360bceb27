@echo off
rem Double-click to set up orasp and open the dashboard. Arguments go to "orasp dashboard".
setlocal
title orasp
pushd "%~dp0"
if not exist scripts\set-up.cmd goto not_unpacked
call scripts\set-up.cmd requirements.txt
if not "%errorlevel%"=="0" goto failed
echo The dashboard opens in your browser. Keep this window open while you use it.
.venv\Scripts\python.exe -m orasp dashboard %*
if not "%errorlevel%"=="0" goto failed
popd
exit /b 0

:not_unpacked
echo The rest of orasp is not beside this file. If it is in a zip file, choose Extract All first.
:failed
popd
pause
exit /b 1

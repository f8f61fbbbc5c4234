// Takes an authorization response to the application. The button does it where scripts are off.
document.getElementById('answer').submit();
